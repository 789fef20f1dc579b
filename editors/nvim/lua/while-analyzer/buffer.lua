-- Makes a buffer one that the server and Neovim see alike.
local M = {}

--- Writes as an unnamed buffer does, which takes the file's name. The server then gets it under that name.
local function write_first_file(buf, stand_in, file)
  local write = ('write%s %s %s'):format(vim.v.cmdbang == 1 and '!' or '', vim.v.cmdarg, vim.fn.fnameescape(file))
  local clients = vim.lsp.get_clients({ bufnr = buf })
  for _, client in ipairs(clients) do
    vim.lsp.buf_detach_client(buf, client.id)
  end
  if vim.api.nvim_buf_get_name(buf) == stand_in then
    vim.cmd('silent keepalt 0file')
  end
  local is_written, problem = pcall(vim.cmd, write)
  M.name_if_unnamed(buf)
  for _, client in ipairs(clients) do
    vim.lsp.buf_attach_client(buf, client.id)
  end
  if not is_written then
    vim.notify(problem:match('E%d+:.*') or problem, vim.log.levels.ERROR)
  end
end

--- The server's answers name their buffer, so one without a name gets one, until it is written to a file.
---@param buf integer
function M.name_if_unnamed(buf)
  if vim.api.nvim_buf_get_name(buf) ~= '' then
    return
  end
  local name = ('untitled://%d.while'):format(buf)
  vim.api.nvim_buf_set_name(buf, name)
  vim.api.nvim_create_autocmd('BufWriteCmd', {
    buffer = buf,
    nested = true,
    callback = function(event)
      if event.match == name then
        return vim.notify('This program has no file yet. Write it with :write NAME.while', vim.log.levels.ERROR)
      end
      vim.api.nvim_del_autocmd(event.id)
      write_first_file(buf, name, event.file)
    end,
  })
end

--- To the server a lone CR ends a line. Neovim reads it so only if 'fileformats' has `mac`, and by default it has not.
---@param buf integer
function M.split_at_carriage_returns(buf)
  local old = vim.api.nvim_buf_get_lines(buf, 0, -1, false)
  local text = table.concat(old, '\n')
  if vim.bo[buf].fileformat == 'mac' or vim.bo[buf].binary or not (text:find('\r[^\n]') or text:find('^[^\n]*\r$')) then
    return
  end
  local options = vim.bo[buf]
  local modifiable, modified, undolevels = options.modifiable, options.modified, options.undolevels
  options.modifiable, options.undolevels = true, modified and undolevels or -1
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, vim.split(text:gsub('\r\n', '\n'):gsub('\r$', ''), '[\r\n]'))
  if #old == 1 then
    options.fileformat = 'mac'
  end
  options.modified, options.undolevels, options.modifiable = modified, undolevels, modifiable
end

return M
