-- :checkhealth while-analyzer
local server = require('while-analyzer.server')

local M = {}

local function check_binary(binary)
  if vim.fn.executable(binary) == 0 then
    return vim.health.error(('Cannot find the server `%s`'):format(binary), server.how_to_install)
  end
  local result = vim.system({ binary, '--version' }, { text = true }):wait(10000)
  if result.code == 0 and vim.startswith(result.stdout, 'while-analyzer') then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), vim.fn.exepath(binary)))
  else
    vim.health.error(('`%s --version` does not answer as while-analyzer'):format(binary), server.how_to_install)
  end
end

function M.check()
  vim.health.start('while-analyzer')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  if server.binary() then
    check_binary(server.binary())
  end

  local filetype = vim.filetype.match({ filename = 'program.while' })
  if filetype == 'while' then
    vim.health.ok('*.while has the file type `while`')
  else
    vim.health.error('*.while does not have the file type `while`', 'Load the plugin at startup, not lazily.')
  end

  if #vim.lsp.get_clients({ name = server.name }) > 0 then
    vim.health.ok('The server is running')
  else
    vim.health.info('The server is not running. It starts when a While file is opened.')
  end
  if not (vim.diagnostic.config().virtual_text or vim.diagnostic.config().virtual_lines) then
    vim.health.info('To see findings beside the code: `vim.diagnostic.config({ virtual_text = true })`')
  end
end

return M
