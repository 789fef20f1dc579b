-- Read-only buffers beside a program, and keeping one up to date as the program changes.
local server = require('while-analyzer.server')

local M = {}

--- Notifications after which the server's answers may differ.
local changes = {
  ['textDocument/didOpen'] = true,
  ['textDocument/didChange'] = true,
  ['workspace/didChangeConfiguration'] = true,
}

function M.lines(text)
  return vim.split(text:gsub('\r?\n$', ''), '\r?\n')
end

function M.set_text(buf, text)
  vim.bo[buf].modifiable = true
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, M.lines(text))
  vim.bo[buf].modifiable = false
end

--- Shows the `kind` of view for `source`, reusing its window. The cursor stays where it is.
---@param placement vim.api.keyset.win_config
---@return integer buf, integer win
function M.open(source, kind, placement)
  local name = ('while://%s/%d/%s'):format(kind, source, vim.fs.basename(vim.api.nvim_buf_get_name(source)))
  local buf = vim.iter(vim.api.nvim_list_bufs()):find(function(candidate)
    return vim.api.nvim_buf_get_name(candidate) == name
  end)
  if not buf then
    buf = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buf, name)
    vim.bo[buf].bufhidden = 'wipe'
    vim.bo[buf].modifiable = false
    vim.bo[buf].undolevels = -1
    vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buf, nowait = true, desc = 'Close' })
  end
  local win = vim.fn.bufwinid(buf)
  if win == -1 then
    win = vim.api.nvim_open_win(buf, false, placement)
    for option, value in pairs({ wrap = false, number = false, relativenumber = false, spell = false, list = false }) do
      vim.wo[win][0][option] = value
    end
    vim.wo[win][0].signcolumn = 'no'
  end
  return buf, win
end

--- Beside the program where the screen has room for a table there, otherwise below it.
local function roomy_side()
  return { split = vim.api.nvim_win_get_width(0) >= 140 and 'right' or 'below' }
end

local function width_of(buf)
  local win = vim.fn.win_findbuf(buf)[1]
  return win and vim.api.nvim_win_get_width(win) - vim.fn.getwininfo(win)[1].textoff
end

--- Shows the text that `method` answers with, and asks again after every change.
---@param params fun(width: integer?): table `width` is that of the window
function M.live(source, kind, method, params)
  local buf = M.open(source, kind, roomy_side())
  vim.bo[buf].filetype = 'whilereport'
  -- Clearing the group stops whatever was shown in this buffer before.
  local group = vim.api.nvim_create_augroup('while-analyzer.view.' .. buf, { clear = true })
  local asking, stale, partial = false, false, false
  local watcher, refresh, width

  local function show(text)
    asking = false
    if #vim.api.nvim_get_autocmds({ id = watcher }) > 0 then
      if text then
        M.set_text(buf, text)
      end
      if stale then
        refresh()
      end
    end
  end

  function refresh()
    stale = asking
    if not asking and vim.api.nvim_buf_is_loaded(source) then
      asking, width = true, width_of(buf)
      server.request(source, method, params(width), function(result)
        partial = result.partial
        show(result.text)
      end, function(message, code)
        -- The server gives up a long request when an edit comes, and that edit has asked for a refresh.
        show(code ~= vim.lsp.protocol.ErrorCodes.ContentModified and message or nil)
      end)
    end
  end

  watcher = vim.api.nvim_create_autocmd('LspNotify', {
    group = group,
    callback = function(event)
      local document = event.data.params and event.data.params.textDocument
      if changes[event.data.method] and vim.api.nvim_buf_is_loaded(source) then
        if not document or document.uri == vim.uri_from_bufnr(source) then
          refresh()
        end
      end
    end,
  })
  vim.api.nvim_create_autocmd('CursorMoved', {
    group = group,
    buffer = source,
    callback = function()
      if partial then
        refresh()
      end
    end,
  })
  vim.api.nvim_create_autocmd('WinResized', {
    group = group,
    callback = function()
      if width ~= width_of(buf) then
        refresh()
      end
    end,
  })
  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    buffer = source,
    -- A server that stops leaves its last request unanswered.
    callback = function()
      asking = false
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buf,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  refresh()
end

return M
