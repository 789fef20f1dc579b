if vim.g.loaded_while_analyzer then
  return
end
vim.g.loaded_while_analyzer = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('while-analyzer needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

vim.filetype.add({ extension = { ['while'] = 'while', wh = 'while' } })
vim.lsp.enable('while_analyzer')

-- Someone who adds only editors/nvim to 'runtimepath' still needs the repository's syntax/.
if #vim.api.nvim_get_runtime_file('syntax/while.vim', false) == 0 then
  vim.opt.runtimepath:append(require('while-analyzer.server').checkout)
end

vim.api.nvim_create_user_command('WhileExercise', function(call)
  require('while-analyzer.exercise').start(call.args)
end, {
  desc = 'Start a new random exercise',
  nargs = '*',
  complete = function(start)
    return require('while-analyzer.exercise').complete(start)
  end,
})

-- Not `on_attach`, which a user's own configuration would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('while-analyzer', {}),
  callback = function(event)
    if vim.lsp.get_client_by_id(event.data.client_id).name == 'while_analyzer' then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})
