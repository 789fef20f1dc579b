-- Finding the language server and talking to it.
local M = {}

M.name = 'while_analyzer'

--- The root of the repository that this plugin is part of.
M.checkout = vim.fn.fnamemodify(vim.fn.resolve(debug.getinfo(1, 'S').source:sub(2)), ':p:h:h:h:h:h')

M.how_to_install = ('Run `cargo build --release` in %s, then restart Neovim.'):format(M.checkout)

--- A server built in this checkout matches the plugin, so it goes before one on PATH.
function M.default_binary()
  local built = vim.fn.exepath(vim.fs.joinpath(M.checkout, 'target', 'release', 'while-analyzer'))
  return built ~= '' and built or 'while-analyzer'
end

--- The configured binary, or nil if `cmd` is a function.
function M.binary()
  local cmd = vim.lsp.config[M.name].cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

function M.warn_if_missing()
  local binary = M.binary()
  -- Not every 0.11 release can tell.
  local is_enabled = not vim.lsp.is_enabled or vim.lsp.is_enabled(M.name)
  if binary and vim.fn.executable(binary) == 0 and is_enabled then
    vim.schedule(function()
      vim.notify_once(('Cannot find the While server `%s`. %s'):format(binary, M.how_to_install), vim.log.levels.WARN)
    end)
  end
end

function M.client(buf)
  return vim.lsp.get_clients({ name = M.name, bufnr = buf })[1]
end

function M.complain(message)
  vim.notify(message, vim.log.levels.WARN, { title = 'While' })
end

--- Sends a request about `buf`, and returns a function that cancels it.
---@param on_result fun(result: table)
---@param on_error? fun(message: string, code?: integer) by default the user is told
function M.request(buf, method, params, on_result, on_error)
  on_error = on_error or M.complain
  local client, sent, id = M.client(buf), false, nil
  if client then
    params = vim.tbl_extend('error', params, { textDocument = vim.lsp.util.make_text_document_params(buf) })
    sent, id = client:request(method, params, function(err, result)
      if err then
        on_error(err.message, err.code)
      else
        on_result(result)
      end
    end, buf)
  end
  if not sent then
    on_error('The While server is not running for this buffer. See :checkhealth while-analyzer')
  end
  return function()
    if sent and client.requests[id] then
      client:cancel_request(id)
    end
  end
end

--- Like `request`, for work that may not end: waits for the result, and gives nil after CTRL-C or an error.
function M.await(buf, method, params)
  local finished, answer = false, nil
  local cancel = M.request(buf, method, params, function(result)
    finished, answer = true, result
  end, function(message)
    finished = true
    M.complain(message)
  end)
  local function is_over()
    return finished or not M.client(buf)
  end
  local TIMED_OUT = -1
  while select(2, vim.wait(300, is_over, 5)) == TIMED_OUT do
    local progress = vim.lsp.status()
    vim.api.nvim_echo({ { (progress ~= '' and progress or 'Working') .. '… CTRL-C cancels.' } }, false, {})
    vim.cmd.redraw()
  end
  vim.api.nvim_echo({}, false, {})
  cancel()
  return answer
end

return M
