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
