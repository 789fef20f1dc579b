-- Where a line belongs. Each rule takes `indent`, which gives a line's indentation. VS Code's indent/indenter.ts has
-- the same rules, and editors/typing.txt shows them by example.
local Nesting = require('while-analyzer.indent.nesting')
local words_of = require('while-analyzer.indent.words')

local M = {}

local openers = { '(', '{', 'begin', 'program', 'is', 'repeat', 'then', 'do', 'else' }

---@return while.Word?
local function first_word(row)
  return words_of(vim.fn.getline(row))[1]
end

local function code_below(indent, row)
  for below = row + 1, vim.fn.line('$') do
    if first_word(below) then
      return { first = first_word(below), indent = indent(below) }
    end
  end
  return { indent = -1 }
end

--- For a line that has just been opened. Text that Enter moved down stays in the body that it was in.
---@param indent fun(row: integer): integer
---@param is_split? boolean
---@return integer
function M.new_line(indent, row, is_split)
  local nesting, above = Nesting.above(indent, row), vim.fn.prevnonblank(row - 1)
  if nesting.last_row < above or nesting.comment or nesting.last == 'operator' or nesting.last == 'prefix' then
    return indent(above)
  end
  local below, level = code_below(indent, row), nesting.level
  if nesting:top().body == 'awaited' or vim.list_contains(openers, nesting.last) then
    return below.indent > nesting.line_level and below.indent or nesting.line_level + vim.fn.shiftwidth()
  elseif is_split then
    return indent(above)
  end
  -- A body without brackets is one statement, unless there is a sign that it has more.
  for _, construct in ipairs(nesting:unfinished()) do
    local goes_on = construct.has_many_statements
      or construct.keyword == ':'
      or nesting.closed_by_word[construct.kind]
      or below.indent > construct.keyword_indent
      or (Nesting.closes[below.first] and nesting:partner(below.first, below.indent) == construct)
    if construct.body == 'in test' or (construct.body == 'indented' and goes_on) then
      break
    end
    level = construct.indent
  end
  return level
end

--- For a line whose first word lines up with an earlier line. A word that was put somewhere by hand stays.
---@param indent fun(row: integer): integer
---@return integer?
function M.alignment(indent, row)
  local word = first_word(row)
  if not (Nesting.closes[word] or word == 'then' or word == 'do' or word == '{') then
    return nil
  end
  local nesting, is_bracket = Nesting.above(indent, row), word == ')' or word == '}'
  if nesting.comment or (not is_bracket and indent(row) ~= M.new_line(indent, row)) then
    return indent(row)
  elseif Nesting.closes[word] then
    local partner = nesting:partner(word) or {}
    return word == 'else' and partner.keyword_indent or partner.indent
  end
  local top = nesting:top()
  return top.body == 'awaited' and (word == '{' or not top.keyword) and top.keyword_indent or nil
end

--- A body runs to its `else` or closing word whatever the layout, so the layout is made to show that.
---@param indent fun(row: integer): integer
---@return table<integer, integer> by row, the new indentation of the lines that the word in `row` takes in
function M.taken_into_body(indent, row)
  local word, nesting, moves = first_word(row), Nesting.above(indent, row), {}
  local partner = Nesting.closes[word] and not nesting.comment and nesting:partner(word, indent(row))
  -- An `end` may yet go to a `begin`.
  if partner and partner.after and partner.body_indent and vim.iter(nesting:candidates(word)):last().body then
    for inside = partner.after.row, row - 1 do
      if vim.fn.getline(inside):find('%S') then
        moves[inside] = indent(inside) + partner.body_indent - partner.after.indent
      end
    end
  end
  return moves
end

return M
