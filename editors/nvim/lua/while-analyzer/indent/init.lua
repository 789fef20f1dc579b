-- Indenting while typing. Layout can decide where a body ends, so a line that is already written keeps its
-- indentation, also under `=`. Only the line being typed moves, and those that a closing word has just taken in.
local rules = require('while-analyzer.indent.rules')

local M = {}

local KEEP = -1

--- The line that was last moved for its first word. It moves back if `fi` turns out to be `first`.
---@type { row: integer, from: integer, to: integer }?
local closing

--- 'indentexpr' may change only its own line, so the new indentation of others waits here, by row.
---@type table<integer, integer>
local waiting = {}

local function indent(row)
  return waiting[row] or math.max(0, vim.fn.indent(row))
end

local function align(row)
  local from, to = indent(row), rules.alignment(indent, row)
  closing = to and { row = row, from = from, to = to }
  waiting[row] = to or from
end

local function reconsider()
  if closing and closing.to == indent(closing.row) then
    waiting[closing.row] = closing.from
    align(closing.row)
  end
end

local function finish_line()
  reconsider()
  if closing then
    waiting = vim.tbl_extend('force', waiting, rules.taken_into_body(indent, closing.row))
  end
  closing = nil
end

local function move_waiting_lines()
  for row, columns in pairs(waiting) do
    if row <= vim.fn.line('$') and columns ~= vim.fn.indent(row) then
      local tabs = vim.bo.expandtab and 0 or math.floor(columns / vim.bo.tabstop)
      local whitespace = ('\t'):rep(tabs) .. (' '):rep(columns - tabs * vim.bo.tabstop)
      vim.api.nvim_buf_set_text(0, row - 1, 0, row - 1, #vim.fn.getline(row):match('^%s*'), { whitespace })
    end
  end
  waiting = {}
end

--- The 'indentexpr'.
---@param row integer
function M.of_line(row)
  local text, is_typing = vim.fn.getline(row), vim.fn.mode() == 'i'
  local is_blank = not text:find('%S')
  if is_blank or (is_typing and vim.fn.col('.') <= text:find('%S')) then
    if closing and closing.row == row - 1 then
      finish_line()
    end
    closing = nil
    local follows_blank_line = is_typing and not vim.fn.getline(row - 1):find('%S')
    return follows_blank_line and KEEP or rules.new_line(indent, row, not is_blank)
  elseif not is_typing then
    return KEEP
  end
  reconsider()
  if not (closing and closing.row == row) and (text:find('^%s*%w+%s*$') or text:find('^%s*[){}]%s*$')) then
    align(row)
  end
  local columns = waiting[row]
  waiting[row] = nil
  return columns or KEEP
end

---@param buf integer
function M.attach(buf)
  local group = vim.api.nvim_create_augroup('while-analyzer.indent', { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  vim.api.nvim_create_autocmd({ 'TextChangedI', 'TextChangedP' }, {
    group = group,
    buffer = buf,
    callback = function()
      closing = closing and closing.row == vim.fn.line('.') and closing or nil
      reconsider()
      move_waiting_lines()
    end,
  })
  -- Not InsertLeave, which CTRL-C skips.
  vim.api.nvim_create_autocmd('ModeChanged', {
    group = group,
    buffer = buf,
    callback = function()
      if vim.v.event.old_mode:find('^i') and not vim.v.event.new_mode:find('^i') then
        finish_line()
        move_waiting_lines()
      end
    end,
  })
end

return M
