-- The whole configuration of the Neovim that editors/try starts.
local checkout = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')
vim.opt.runtimepath:prepend(checkout)
vim.lsp.config('while_analyzer', { cmd = { vim.env.WHILE_ANALYZER, 'lsp' } })

vim.diagnostic.config({ virtual_lines = true, severity_sort = true })
vim.o.number = true
vim.o.signcolumn = 'yes'
vim.o.winborder = 'rounded'
vim.o.showtabline = 2
vim.o.tabline = ' K hover   ]d next finding   gra fix   :WhileTable   :WhileGraph   :qa! quit'
