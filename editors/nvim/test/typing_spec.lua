-- Types the programs of editors/typing.txt, and edits written ones.
local editor = require('editor')
local server = require('while-analyzer.server')

local keys_by_hand = { ['⇥'] = '<Tab>', ['⌫'] = '<BS>', ['␣'] = ' ' }

--- The edges of a program, which must be read without an error or a guess.
local function flow_of(program)
  local result = vim.system({ server.binary(), 'flow', '--format', 'json', '-' }, { stdin = program }):wait()
  editor.equal('', result.stderr)
  return vim.json.decode(result.stdout).flow
end

--- Types in a second Neovim, and lets it come to rest after each key, as a person does.
local function type_slowly(keys)
  local file, init = vim.fn.tempname() .. '.while', server.checkout .. '/editors/nvim/test/init.lua'
  local nvim = vim.fn.jobstart({ vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '-u', init, file }, {
    rpc = true,
  })
  editor.eventually(function()
    editor.equal(1, vim.rpcrequest(nvim, 'nvim_exec_lua', 'return #vim.lsp.get_clients()', {}))
  end)
  for _, key in ipairs(vim.fn.split(keys, [[\%(<\a\+>\|.\)\zs]])) do
    vim.rpcrequest(nvim, 'nvim_input', key == '<' and '<lt>' or key)
    vim.rpcrequest(nvim, 'nvim_eval', '0')
  end
  local lines = vim.rpcrequest(nvim, 'nvim_buf_get_lines', 0, 0, -1, false)
  vim.fn.jobstop(nvim)
  return table.concat(lines, '\n')
end

--- As a macro does, with no rest between the keys.
local function type_at_once(keys)
  editor.edit('')
  editor.keys(keys .. '<Esc>')
  return editor.text()
end

local tests = {}

local sections = vim.split(table.concat(vim.fn.readfile(server.checkout .. '/editors/typing.txt'), '\n'), '\n== ')
for section in vim.iter(sections):skip(1) do
  local name, program, meaning = section:match('^(.-)\n(.*)\n≡ (.*)')
  tests['typing: ' .. name] = function()
    local keys, expected = 'i' .. program:gsub('\n *', '<CR>') .. '<CR>', program
    for mark, key in pairs(keys_by_hand) do
      keys, expected = keys:gsub(mark, key), expected:gsub(mark, '')
    end
    local typed = type_slowly(keys)
    editor.equal(expected, vim.trim(typed))
    editor.equal(expected, vim.trim(type_at_once(keys)))
    editor.equal(flow_of(meaning), flow_of(typed))
  end
end

tests['a closing word moves at once, and back if it is a name'] = function()
  local body = 'iwhile x > 0 do<CR>x := 1;<CR><Tab>y := 1;<CR>'
  editor.equal('while x > 0 do\n  x := 1;\n  y := 1;\nod', type_slowly(body .. 'od'))
  editor.equal('while x > 0 do\n  x := 1;\n  y := 1;\n  odd', type_slowly(body .. 'odd'))
  editor.equal('while x > 0 do\n  x := 1;\n  y := 1;\n  odd', type_at_once(body .. 'odd'))
end

tests['a new line in a written body stays in it'] = function()
  editor.edit('while x > 0 do\n    x := x-1;\n    y := 1\nif y > 0 then\n  y := 2; y := 3\nfi')
  editor.keys('5Goskip<Esc>5Gf;a<CR><Esc>3GOskip<Esc>1Goskip<Esc>')
  editor.equal(
    'while x > 0 do\n    skip\n    x := x-1;\n    skip\n    y := 1\nif y > 0 then\n  y := 2;\n  y := 3\n  skip\nfi',
    editor.text()
  )
end

tests['= never changes where a body ends'] = function()
  local program = 'while x > 0 do\n    x := x-1;\nif x = 0 then\nskip;\nskip\n  fi'
  editor.edit(program)
  editor.keys('gg=G')
  editor.equal(program, editor.text())
end

return tests
