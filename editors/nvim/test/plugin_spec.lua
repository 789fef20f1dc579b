-- What works without asking the server.
local editor = require('editor')
local checkout = require('while-analyzer.server').checkout

local function read(path)
  return table.concat(vim.fn.readfile(vim.fs.joinpath(checkout, path)), '\n')
end

return {
  ['both extensions get the file type and its comments'] = function()
    for _, extension in ipairs({ '.while', '.wh' }) do
      editor.edit('skip', extension)
      editor.equal('while', vim.bo.filetype)
      editor.keys('gcc')
      editor.equal('// skip', editor.text())
    end
    vim.bo.filetype = 'text'
    editor.equal(0, vim.fn.exists(':WhileTable'))
  end,

  ['a missing server says what to do'] = function()
    -- Neovim 0.11.0 and 0.11.1 have no `is_enabled`.
    local script = "vim.lsp.is_enabled = nil; vim.lsp.config('while_analyzer', { cmd = { 'no-such-server' } })"
    local result = vim
      .system({
        vim.v.progpath, '--clean', '--headless', '-n',
        '--cmd', 'lua vim.opt.runtimepath:prepend([[' .. checkout .. '/editors/nvim]]); ' .. script,
        '-c', "lua vim.schedule(function() vim.cmd('WhileRun'); print(vim.b.current_syntax .. '!'); vim.cmd.q() end)",
        'new.while',
      })
      :wait()
    editor.contains(result.stderr, 'Cannot find the While server `no-such-server`. Run `cargo build --release`')
    editor.contains(result.stderr, 'not running')
    editor.contains(result.stderr, 'while!')
  end,

  ['the help tags are up to date'] = function()
    local copy = vim.fn.tempname()
    vim.fn.mkdir(copy)
    vim.fn.filecopy(checkout .. '/editors/nvim/doc/while-analyzer.txt', copy .. '/while-analyzer.txt')
    vim.cmd.helptags(copy)
    editor.equal(table.concat(vim.fn.readfile(copy .. '/tags'), '\n'), read('editors/nvim/doc/tags'))
  end,
}
