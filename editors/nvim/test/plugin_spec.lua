-- What works without asking the server.
local editor = require('editor')
local checkout = require('while-analyzer.server').checkout

local function read(path)
  return table.concat(vim.fn.readfile(vim.fs.joinpath(checkout, path)), '\n')
end

--- Types `expected` without its indentation, which must come by itself.
local function types_as(expected)
  editor.edit('')
  editor.keys('i' .. expected:gsub('\n +', '\n'):gsub('\n', '<CR>') .. '<CR><Esc>')
  editor.equal(expected, vim.trim(editor.text()))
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

  ['typing indents bodies and lines up closing words'] = function()
    types_as('while x > 0 do\n  if y > 0 then\n    y := 0\n  else\n    y := 1\n  fi;\n  x := x-1\nod')
    types_as('while x > 0 do (\n  x := (x-1);\n  if (y > 0) {\n    skip\n  }\n)')
    types_as('begin\n  WHILE x > 0 DO # count down\n    skip\n  end\nend')
    types_as('if a > 0 then\n  if b > 0 then skip\n  else skip')
    types_as('if a > 0 then\n  while b > 0 do\n    skip\nelse\n  skip')
    types_as('if a > 0 then\n  skip\nelse if b > 0 then\n  skip\nelse skip')
    types_as('if a > 0\nthen skip\nelse skip')
  end,

  ['a variable that looks like a closing word stays in its body'] = function()
    types_as('if x > 0 then\n  first := 1;\n  while x > 0 do\n    odd := 1;\n    done := 1;\n    end := 1')
    types_as('if x > 0 then\n  skip;\n  elsewhere := 1')
  end,

  ['= never changes where a body ends'] = function()
    local program = 'while x > 0 do\n    x := x-1;\nif x = 0 then\nskip;\nskip'
    editor.edit(program)
    editor.keys('gg=G')
    editor.equal(program, editor.text())
  end,

  ['a missing server says what to do'] = function()
    local script = "vim.lsp.config('while_analyzer', { cmd = { 'no-such-server' } })"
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

  ['both editors and both manuals know the same settings'] = function()
    local in_vscode = {}
    for _, section in ipairs(vim.json.decode(read('editors/vscode/package.json')).contributes.configuration) do
      for name, schema in pairs(section.properties) do
        in_vscode[name:gsub('^while%.', '')] = schema.type == 'boolean' and { 'true', 'false' } or schema.enum or {}
      end
    end
    in_vscode['server.path'] = nil
    editor.equal(in_vscode, require('while-analyzer.settings').choices)
    for name in pairs(in_vscode) do
      for _, manual in ipairs({ 'docs/editors.md', 'editors/nvim/doc/while-analyzer.txt' }) do
        editor.contains(read(manual), (name:gsub('^diagnostics%.severity%.', '')))
      end
    end
  end,
}
