if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://,:#'
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
vim.opt_local.formatoptions:remove('t')

local buf = vim.api.nvim_get_current_buf()
local undo = { 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< formatoptions<' }
for _, name in ipairs(require('while-analyzer.commands').create(buf)) do
  table.insert(undo, 'delcommand -buffer ' .. name)
end
vim.b.undo_ftplugin = table.concat(undo, ' | ')

if vim.bo.buftype == '' then
  require('while-analyzer.buffer').name_if_unnamed(buf)
  require('while-analyzer.buffer').split_at_carriage_returns(buf)
  require('while-analyzer.server').warn_if_missing()
end
