if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'while-analyzer.indent'.of_line(v:lnum)"
vim.bo.indentkeys = '!^F,o,O,0{,0),0},0=~then,0=~do,0=~else,0=~fi,0=~od,0=~done,0=~end,0=~endif,0=~endwhile,0=~until'
require('while-analyzer.indent').attach(vim.api.nvim_get_current_buf())
vim.b.undo_indent = 'setlocal autoindent< indentexpr< indentkeys< | execute "autocmd! while-analyzer.indent * <buffer>"'
