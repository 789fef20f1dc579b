---@type vim.lsp.Config
return {
  cmd = { require('while-analyzer.server').default_binary(), 'lsp' },
  filetypes = { 'while' },
}
