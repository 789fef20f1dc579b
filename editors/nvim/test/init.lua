-- A user's whole configuration: the repository as a plugin, and the server under test. There is no setup() call.
vim.o.loadplugins = true
vim.opt.runtimepath:prepend(vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h:h'))
vim.lsp.config('while_analyzer', { cmd = { vim.env.WHILE_ANALYZER, 'lsp' } })
