-- What the tests do with Neovim.
local M = { messages = {} }

--- Only a failing test waits this long.
local PATIENCE = (tonumber(vim.env.PATIENCE_SECONDS) or 60) * 1000

M.available = '[x := a+b]1;\n[y := a*b]2;\nwhile [y > a+b]3 do\n  [a := a+1]4;\n  [x := a+b]5'
M.constants = '[y := 5]1;\n[z := 1+y]2;\nif [x = 5]3\n\nthen [w := x+1]4;\nelse [w := y+1]5\n\n[skip]6'

vim.o.report = 9999
vim.o.showmode = false
vim.notify = function(message)
  table.insert(M.messages, message)
end

function M.reset()
  vim.cmd('silent! %bwipeout!')
  vim.v.errmsg = ''
  M.messages = {}
end

function M.equal(expected, actual)
  if not vim.deep_equal(expected, actual) then
    error(('expected %s\nbut got %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function M.contains(text, part)
  assert(text:find(part, 1, true), ('expected "%s" in:\n%s'):format(part, text))
end

--- Repeats `check` until it stops raising errors.
function M.eventually(check)
  vim.wait(PATIENCE, function()
    return (pcall(check))
  end, 10)
  return check()
end

function M.text(buf)
  return table.concat(vim.api.nvim_buf_get_lines(buf or 0, 0, -1, false), '\n')
end

function M.edit(text, extension)
  local path = vim.fn.tempname() .. (extension or '.while')
  vim.fn.writefile(vim.split(text, '\n'), path)
  vim.cmd.edit({ path, mods = { silent = true } })
  return vim.api.nvim_get_current_buf()
end

--- Like `edit`, and waits for the server.
function M.open(text)
  local buf = M.edit(text)
  M.eventually(function()
    assert(#vim.lsp.get_clients({ bufnr = buf }) == 1, 'no server is attached')
  end)
  return buf
end

function M.keys(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

--- Waits until a window other than that of `source` shows `part`, and returns its buffer.
function M.shown(source, part)
  return M.eventually(function()
    local others = vim.tbl_filter(function(buf)
      return buf ~= source
    end, vim.fn.tabpagebuflist())
    M.equal(1, #others)
    M.contains(M.text(others[1]), part)
    return others[1]
  end)
end

function M.told(part)
  M.eventually(function()
    M.contains(table.concat(M.messages, '\n'), part)
  end)
end

return M
