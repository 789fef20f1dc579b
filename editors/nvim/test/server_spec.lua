-- The main job: findings, hovers, hints and quick fixes, with Neovim's own keys.
local editor = require('editor')

local function the_finding(buf)
  return editor.eventually(function()
    local found = vim.diagnostic.get(buf)
    editor.equal(1, #found)
    return found[1]
  end)
end

--- Presses `gra` and chooses the action whose title starts with `title`.
local function fix(title)
  local offered
  vim.ui.select = function(items, _, choose)
    offered = { items = items, choose = choose }
  end
  editor.keys('gra')
  editor.eventually(function()
    assert(offered, 'no menu of actions')
  end)
  offered.choose(assert(vim.iter(offered.items):find(function(item)
    return vim.startswith(item.action.title, title)
  end)))
end

--- The hints that are drawn on a line.
local function hints(buf, lnum)
  local labels = vim.tbl_map(function(hint)
    local label = hint.inlay_hint.label
    return hint.inlay_hint.position.line == lnum - 1 and (label[1] and label[1].value or label) or ''
  end, vim.lsp.inlay_hint.get({ bufnr = buf }))
  return table.concat(labels)
end

return {
  ['the redundant a+b is the one finding'] = function()
    local finding = the_finding(editor.open(editor.available))
    editor.equal({ 'redundant-expression', 2, 11, 14 }, { finding.code, finding.lnum, finding.col, finding.end_col })
    editor.equal(vim.diagnostic.severity.INFO, finding.severity)
  end,

  ['unnamed buffers get their own findings and fixes, and a name when they are written'] = function()
    local buffers = {}
    for _, program in ipairs({ 'x := 1 +', 'x := a+b; y := a+b' }) do
      vim.cmd('silent new')
      vim.fn.setline(1, program)
      vim.cmd('set filetype=while')
      table.insert(buffers, vim.api.nvim_get_current_buf())
    end
    editor.equal({ 'syntax', 'redundant-expression' }, { the_finding(buffers[1]).code, the_finding(buffers[2]).code })
    editor.keys('$')
    fix('Replace a+b with x')
    editor.eventually(function()
      editor.equal('x := a+b; y := x', editor.text())
    end)

    vim.cmd('write')
    editor.told('no file yet')
    local file = vim.fn.tempname() .. '.while'
    vim.cmd('silent write ' .. file)
    editor.equal({ file, false }, { vim.api.nvim_buf_get_name(0), vim.bo.modified })
    editor.keys('A; z := a+b<Esc>')
    vim.cmd('silent write')
    editor.equal({ 'x := a+b; y := x; z := a+b' }, vim.fn.readfile(file))
    editor.equal('redundant-expression', the_finding(buffers[2]).code)
  end,

  ['a file with CR line ends has its lines, and keeps its bytes'] = function()
    local file, bytes = vim.fn.tempname() .. '.while', editor.available:gsub('\n', '\r') .. '\r'
    vim.fn.writefile({ bytes }, file, 'b')
    vim.cmd('silent edit ' .. file)
    vim.cmd('silent undo')
    editor.equal({ editor.available, false }, { editor.text(), vim.bo.modified })
    editor.equal(2, the_finding(0).lnum)
    editor.keys('ggOskip;<Esc>')
    editor.eventually(function()
      editor.equal(3, the_finding(0).lnum)
    end)
    vim.cmd('silent write')
    editor.equal({ 'skip;\r' .. bytes }, vim.fn.readfile(file, 'b'))
  end,

  ['a stray CR ends its line too'] = function()
    editor.equal(2, the_finding(editor.open('x := a+b;\rskip;\ny := a+b')).lnum)
    editor.equal('y := a+b', vim.fn.getline(3))
  end,

  ['K shows the available expressions of a block'] = function()
    local buf = editor.open(editor.available)
    editor.keys('2G0K')
    editor.contains(editor.text(editor.shown(buf, 'vailable expressions')), 'a+b')
  end,

  ['the quick fix reuses x'] = function()
    local buf = editor.open(editor.available)
    the_finding(buf)
    editor.keys('3G0fa')
    fix('Replace a+b with x')
    editor.eventually(function()
      editor.equal('while [y > x]3 do', vim.fn.getline(3))
      editor.equal({}, vim.diagnostic.get(buf))
    end)
  end,

  ['a fix lands in the right place after wide characters'] = function()
    the_finding(editor.open('größe := a+b; /* 😀 */ y := a+b'))
    editor.keys('$')
    fix('Replace a+b with größe')
    editor.eventually(function()
      editor.equal('größe := a+b; /* 😀 */ y := größe', editor.text())
    end)
  end,

  ['in an exercise, a wrong claim gives its reason only when asked'] = function()
    local buf = editor.open('// while-analyzer: --exercise\nx := a+b; a := 1\n// AEexit(2) = {a+b}')
    assert(not the_finding(buf).message:find('killed'))
    editor.keys('G$h')
    fix('Ask why')
    editor.eventually(function()
      editor.contains(the_finding(buf).message, 'killed at 2')
    end)
  end,

  ['hints are on, and show that w is 6'] = function()
    local buf = editor.open(editor.constants)
    assert(vim.lsp.inlay_hint.is_enabled({ bufnr = buf }))
    editor.eventually(function()
      editor.contains(hints(buf, 5), '6')
      editor.contains(hints(buf, 6), '6')
    end)
  end,

  ['the file is highlighted, and the help page is found'] = function()
    editor.open(editor.available)
    editor.equal('whileRepeat', vim.fn.synIDattr(vim.fn.synID(3, 1, true), 'name'))
    vim.cmd.help(':WhileTable')
    editor.equal('while-analyzer.txt', vim.fn.expand('%:t'))
  end,

  [':checkhealth finds the server'] = function()
    editor.open(editor.available)
    vim.cmd('silent checkhealth while-analyzer')
    editor.contains(editor.text(), 'OK while-analyzer ')
    editor.contains(editor.text(), 'The server is running')
    assert(not editor.text():find('ERROR'), editor.text())
  end,
}
