-- Makes the repository itself a Neovim plugin. The code is in editors/nvim, and syntax/ is already in its place.
local root = vim.fs.dirname(vim.fs.dirname(debug.getinfo(1, 'S').source:sub(2)))
local plugin = vim.fs.joinpath(root, 'editors', 'nvim')
vim.opt.runtimepath:prepend(plugin)
dofile(vim.fs.joinpath(plugin, 'plugin', 'while-analyzer.lua'))
