local editor = require('editor')

local redundant = 'x := a+b;\ny := a+b;\nwrite x*y'
local optimized = 'x := a+b;\nwrite x*x'

return {
  [':WhileTable follows edits'] = function()
    local buf = editor.open(editor.available)
    vim.cmd('WhileTable ae')
    editor.shown(buf, '{a+b}')
    editor.keys('ggO[z := p-q]9;<Esc>')
    editor.shown(buf, '{p-q}')
    vim.cmd('WhileTable rd')
    editor.shown(buf, '(z,9)')
  end,

  [':WhileSet changes the table at once'] = function()
    local buf = editor.open('if a > b then skip')
    vim.cmd('WhileTable ae')
    editor.shown(buf, '∅')
    vim.cmd('WhileSet tables.conditions true')
    editor.shown(buf, '{a>b}')
    vim.cmd('WhileSet tables.conditions false')
    editor.eventually(function()
      assert(not editor.text(editor.shown(buf, '∅')):find('{a>b}'))
    end)
  end,

  [':WhileSet takes numbers and lists of them'] = function()
    local buf = editor.open('x := 0; while x != 10 do x := x+1')
    vim.cmd('WhileTable interval')
    editor.shown(buf, '[0,∞]')
    vim.cmd('WhileSet tables.thresholds -1,10')
    editor.shown(buf, '[0,9]')
    vim.cmd('WhileSet tables.thresholds none')
    editor.shown(buf, '[0,∞]')
    vim.cmd('WhileSet tables.wideningDelay 20')
    editor.shown(buf, '[0,9]')
    vim.cmd('WhileSet tables.wideningDelay 0')
  end,

  ['a table fits its window'] = function()
    local buf = editor.open('first := second+third+fourth+fifth; sixth := first*seventh*eighth; write sixth')
    local function widest(report)
      return vim.fn.max(vim.tbl_map(vim.fn.strdisplaywidth, vim.api.nvim_buf_get_lines(report, 0, -1, false)))
    end
    vim.cmd('WhileTable rd')
    local report = editor.shown(buf, '(sixth,2)')
    assert(60 < widest(report) and widest(report) <= 80, editor.text(report))
    local win = vim.fn.bufwinid(report)
    vim.api.nvim_win_set_config(win, { split = 'right', win = vim.fn.bufwinid(buf), width = 60 })
    -- Without a screen, Neovim does not send this.
    vim.api.nvim_exec_autocmds('WinResized', {})
    editor.eventually(function()
      assert(widest(report) <= 60, editor.text(report))
    end)
  end,

  ['a typed definition gets a table, which follows its rules'] = function()
    local buf = editor.open('read a; b := a+1; write b')
    editor.equal({}, vim.fn.getcompletion('WhileTable see', 'cmdline'))
    editor.keys('O/* analysis Seen<CR>forward may<CR>gen([read x]l) = {x}<CR>*/<Esc>')
    editor.equal({ 'seen' }, vim.fn.getcompletion('WhileTable see', 'cmdline'))
    vim.cmd('WhileTable Seen')
    editor.shown(buf, '{a}')
    editor.keys('k$F{C{(x, l)}<Esc>')
    editor.shown(buf, '{(a,1)}')
  end,

  ['the commands know the analyses of another file'] = function()
    local file = vim.fn.tempname()
    vim.fn.writefile({ '/* analysis Seen', 'forward may', 'gen([read x]l) = {x} */' }, file)
    local buf = editor.open('read a; write a')
    vim.cmd('WhileSet tables.define ' .. file)
    vim.cmd('WhileTable seen')
    editor.shown(buf, '{a}')
    vim.cmd('WhileSet tables.define none')
    editor.equal({}, vim.fn.getcompletion('WhileTable see', 'cmdline'))
  end,

  ['a closed table is left alone, and can be opened again'] = function()
    local buf = editor.open(editor.available)
    vim.cmd('WhileTable ae')
    editor.keys('<C-w>wq')
    editor.equal({ buf }, vim.fn.tabpagebuflist())
    editor.keys('ggO[z := p-q]9;<Esc>')
    vim.cmd('WhileTable ae')
    editor.shown(buf, '{p-q}')
  end,

  [':WhileExplain shows the working'] = function()
    local buf = editor.open(editor.available)
    vim.cmd('WhileExplain ae equations')
    editor.shown(buf, 'AEexit(2) ∩ AEexit(5)')
    vim.cmd('WhileExplain lv iterations worklist')
    editor.shown(buf, 'orklist')
    vim.cmd('WhileExplain mop')
    editor.shown(buf, 'loop')
    vim.cmd('WhileExplain dom dominators')
    editor.shown(buf, 'frontier')
  end,

  [':WhileGraph follows edits'] = function()
    local buf = editor.open(editor.available)
    vim.cmd('WhileGraph')
    editor.shown(buf, 'a := a+1')
    editor.keys('ggO[z := 0]9;<Esc>')
    editor.shown(buf, 'z := 0')
    vim.cmd('WhileGraph basic-blocks')
    editor.shown(buf, 'B3')
  end,

  [':WhileGraph! opens a picture'] = function()
    editor.open(editor.available)
    local opened
    vim.ui.open = function(path)
      opened = path
    end
    vim.cmd('WhileGraph! rd')
    local picture = editor.eventually(function()
      return table.concat(vim.fn.readfile(assert(opened)))
    end)
    editor.contains(picture, '<svg')
    editor.contains(picture, '(a,?)')
  end,

  [':WhileOptimize previews, and Enter applies'] = function()
    local buf = editor.open(redundant)
    vim.cmd('WhileOptimize')
    editor.equal({ optimized, redundant, true }, { editor.text(), editor.text(buf), vim.wo.diff })
    editor.keys('<CR>')
    editor.equal({ { buf }, optimized, false }, { vim.fn.tabpagebuflist(), editor.text(buf), vim.wo.diff })
  end,

  ['a preview is not applied to a program that has changed since'] = function()
    local buf = editor.open(redundant)
    vim.cmd('WhileOptimize')
    vim.api.nvim_buf_set_lines(buf, 0, 0, true, { 'skip;' })
    editor.keys('<CR>')
    editor.told('has changed')
    editor.equal('skip;\n' .. redundant, editor.text(buf))
  end,

  [':WhileOptimize! applies at once, as one undo step'] = function()
    editor.open(redundant)
    vim.cmd('WhileOptimize!')
    editor.equal(optimized, editor.text())
    vim.cmd('WhileOptimize!')
    editor.told('Nothing to optimize')
    vim.cmd('silent undo')
    editor.equal(redundant, editor.text())
  end,

  [':WhileRun takes start values and input'] = function()
    local buf = editor.open('read n; write n*k; q := n/0')
    vim.cmd('WhileRun k=7 6')
    local report = editor.text(editor.shown(buf, 'Output:\n  42\nError: '))
    editor.contains(report, 'End: k = 7, n = 6')
  end,

  [':WhileRun takes the elements of an array'] = function()
    local buf = editor.open('read n; write A[0] + A[2]*n*k')
    vim.cmd('WhileRun A=1,2,3 k=10,4')
    editor.shown(buf, 'Output:\n  121\n')
    editor.keys(':WhileRun k=1 2<CR>4, 5, 6<CR>')
    editor.shown(buf, 'Output:\n  16\n')
  end,

  [':WhileRun asks for what is missing'] = function()
    local buf = editor.open('read n; write n*k')
    editor.keys(':WhileRun<CR>3<CR>5<CR>')
    editor.shown(buf, 'Output:\n  15\n')
  end,

  [':WhileExercise starts a new one each time, whose facts stay hidden'] = function()
    vim.cmd('WhileExercise lv')
    local first = editor.text()
    editor.contains(first, '--exercise')
    editor.contains(first, 'LVentry(1) = ?')
    vim.cmd('WhileExercise rd kill-gen')
    local buf = vim.api.nvim_get_current_buf()
    editor.contains(editor.text(), 'RDkill(1) = ?')
    assert(first:gsub('//[^\n]*', '') ~= editor.text():gsub('//[^\n]*', ''), 'the same program twice')

    vim.cmd('WhileTable rd')
    assert(not editor.text(editor.shown(buf, 'exercise')):find('{'))
    vim.cmd('silent only | WhileGraph rd')
    assert(not editor.text(editor.shown(buf, ':=')):find('RDentry'))
  end,

  [':WhileExercise with a wrong word leaves nothing behind'] = function()
    vim.cmd('WhileExercise ea')
    editor.told('`ea` is not one of ae, rd')
    editor.equal({ 1, '' }, { vim.fn.tabpagenr('$'), vim.bo.filetype })
  end,

  ['wrong arguments are explained, and right ones completed'] = function()
    editor.open(editor.available)
    vim.cmd('WhileTable ea')
    editor.told('`ea` is not one of ae, rd')
    vim.cmd('WhileSet tables.constants round')
    editor.told('takes branch, sets, flat')
    editor.equal({ 'copies', 'cp' }, vim.fn.getcompletion('WhileTable c', 'cmdline'))
    editor.equal({ 'flat' }, vim.fn.getcompletion('WhileSet tables.constants f', 'cmdline'))
  end,
}
