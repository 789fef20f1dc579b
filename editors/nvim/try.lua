-- The whole configuration of the Neovim that editors/try starts.
local checkout = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')
vim.opt.runtimepath:prepend(checkout)
vim.lsp.config('while_analyzer', { cmd = { vim.env.WHILE_ANALYZER, 'lsp' } })

--- Neovim cuts a message off at the window's edge, so it is broken into lines here.
local function wrapped(diagnostic)
  local win = math.max(0, vim.fn.bufwinid(diagnostic.bufnr))
  local width = math.max(30, vim.api.nvim_win_get_width(win) - diagnostic.col - 14)
  local lines = {}
  for word in diagnostic.message:gmatch('%S+') do
    if #lines > 0 and vim.fn.strdisplaywidth(lines[#lines] .. ' ' .. word) <= width then
      lines[#lines] = lines[#lines] .. ' ' .. word
    else
      table.insert(lines, word)
    end
  end
  return table.concat(lines, '\n')
end

vim.diagnostic.config({ virtual_lines = { format = wrapped }, severity_sort = true })
vim.api.nvim_create_autocmd('WinResized', {
  callback = function()
    vim.diagnostic.show()
  end,
})

-- The default colour of hints is too faint to read.
vim.api.nvim_set_hl(0, 'LspInlayHint', { link = 'Comment' })
vim.o.linebreak = true
vim.o.number = true
vim.o.signcolumn = 'yes'
vim.o.winborder = 'rounded'
vim.o.showtabline = 2
vim.o.tabline = ' K hover   ]d next finding   gra fix   :WhileTable   :WhileGraph   :qa! quit'
