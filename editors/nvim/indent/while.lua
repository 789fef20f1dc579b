if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'while-analyzer.indent'.of_line(v:lnum)"
-- A closing word moves only once it is finished: `fi` and `od` also start `first` and `odd`.
vim.bo.indentkeys = '!^F,o,O,0),0},0=~else ,;,*<Return>'
vim.b.undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'
