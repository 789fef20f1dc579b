-- What is open at the start of a line, from reading the lines above it. VS Code's indent/nesting.ts does the same.
local words_of = require('while-analyzer.indent.words')

--- How far back is read, so that a key costs the same in any file.
local LINES_READ = 500

--- An `if` or `while` stays on the stack after its indented body has ended, since a closing word may still come.
---@class while.Construct
---@field kind while.Word
---@field row integer
---@field indent integer
---@field body? 'in test'|'awaited'|'inline'|'indented'|'ended' absent for a group
---@field keyword? while.Word the last of `then`, `do`, `else` and `:`
---@field keyword_indent integer the indentation of that keyword's line
---@field has_else? boolean
---@field is_one_line? boolean its body is beside its test, or it is left at an `else if`
---@field is_body? boolean a group that is some construct's body, and no wrapper of the program
---@field body_indent? integer
---@field has_many_statements? boolean
---@field after? { row: integer, indent: integer } the lines that follow an indented body

---@class while.Nesting
---@field stack while.Construct[]
---@field closed_by_word table<while.Word, boolean> the kinds of statement that this file ends with a closing word
---@field level integer the indentation of the latest statement
---@field line_level integer that of the latest line that is not the rest of an expression
---@field last? while.Word
---@field last_row integer
---@field comment? string
local Nesting = {}
Nesting.__index = Nesting

Nesting.closes = {
  ['else'] = { 'if' },
  fi = { 'if' },
  od = { 'while' },
  ['end'] = { 'if', 'while', 'begin', 'program', 'proc' },
  ['until'] = { 'repeat' },
  [')'] = { '(' },
  ['}'] = { '{' },
}

local function is_among(word, ...)
  return vim.list_contains({ ... }, word)
end

---@param indent fun(row: integer): integer
---@param stop integer the first row that is not read
---@return while.Nesting
function Nesting.above(indent, stop)
  local self = setmetatable({ stack = {}, closed_by_word = {}, level = 0, line_level = 0, last_row = 0 }, Nesting)
  for row = math.max(1, stop - LINES_READ), stop - 1 do
    local words
    words, self.comment = words_of(vim.fn.getline(row), self.comment)
    if words[1] then
      self:start_line(words[1], indent(row))
      for index, word in ipairs(words) do
        self:read(word, row, index == 1)
      end
      self.last_row = row
    end
  end
  return self
end

---@return while.Construct|table an empty table if nothing is open
function Nesting:top()
  return self.stack[#self.stack] or {}
end

--- Those that pass `test`, innermost first, up to and with the innermost group.
---@return while.Construct[]
function Nesting:open(test)
  local found = {}
  for index = #self.stack, 1, -1 do
    local construct = self.stack[index]
    found[#found + 1] = test(construct) and construct or nil
    if not construct.body then
      break
    end
  end
  return found
end

--- The statements that the last line is part of, by their layout.
function Nesting:unfinished()
  return self:open(function(construct)
    return construct.body and construct.body ~= 'ended'
  end)
end

function Nesting:candidates(closer)
  return self:open(function(construct)
    return vim.list_contains(self.closes[closer], construct.kind) and not (closer == 'else' and construct.has_else)
  end)
end

--- What a closer at the start of a line belongs to: what it is aligned with, or else the likeliest.
---@return while.Construct?
function Nesting:partner(closer, indent)
  local all = self:candidates(closer)
  local aligned, unfinished, waiting, is_closed_by_word
  for construct in vim.iter(all):rev() do
    if construct.indent == indent or (closer == 'else' and construct.keyword_indent == indent) then
      aligned = construct
    end
    if closer == 'else' or not construct.is_one_line then
      waiting, unfinished = construct, construct.body ~= 'ended' and construct or unfinished
    end
    is_closed_by_word = is_closed_by_word or self.closed_by_word[construct.kind]
  end
  local group = all[#all] and all[#all].is_body and not is_closed_by_word and all[#all]
  return aligned or group or unfinished or waiting or all[1]
end

function Nesting:start_line(first, indent)
  if self.last == 'operator' or self.last == 'prefix' or first == 'operator' then
    return
  end
  self.line_level = indent
  local top = self:top()
  local is_own_group = top.body == 'awaited' and is_among(first, '{', '(', 'begin') and indent <= top.keyword_indent
  if not (self.closes[first] or first == 'then' or first == 'do' or is_own_group) then
    self:start_statement(indent)
  end
end

function Nesting:start_statement(indent)
  self.level = indent
  for _, construct in ipairs(self:unfinished()) do
    if indent <= construct.keyword_indent then
      construct.after = { row = self.last_row + 1, indent = indent }
      construct.body = 'ended'
    elseif construct.body ~= 'in test' and indent <= (construct.body_indent or indent) then
      construct.has_many_statements = construct.body ~= 'awaited'
      construct.body_indent = construct.body_indent or indent
      construct.body = 'indented'
    end
  end
end

function Nesting:read(word, row, starts_line)
  local top, last = self:top(), self.last
  self.last = word
  if self.closes[word] then
    self:close(word, starts_line and self:partner(word, self.line_level) or self:candidates(word)[1])
  elseif top.body and is_among(word, 'then', 'do', ':') and (last == 'else' or not top.keyword) then
    top.body, top.keyword, top.keyword_indent, top.is_one_line = 'awaited', word, self.line_level, false
  elseif top.kind == 'if' and word == 'goto' and not top.keyword then
    table.remove(self.stack)
  elseif top.body == 'awaited' and word == 'operator' then
    top.body = 'in test'
  else
    if top.body == 'awaited' then
      top.body, top.is_one_line = 'inline', top.row == row or (last == 'else' and word == 'if')
    end
    self:push(word, row, last)
  end
end

function Nesting:push(kind, row, last)
  local construct = { kind = kind, row = row, indent = self.line_level, keyword_indent = self.line_level }
  if kind == 'if' or kind == 'while' then
    construct.body = 'in test'
    table.insert(self.stack, construct)
  elseif is_among(kind, '(', '{', 'begin', 'program', 'proc', 'repeat') then
    -- The body of a procedure may be a group instead of `is … end`.
    if self:top().kind == 'proc' and is_among(kind, '{', 'begin') and is_among(last, 'is', ')') then
      table.remove(self.stack)
    end
    construct.is_body = kind == 'proc' or is_among(last, 'then', 'do', 'else', 'is', ')')
    table.insert(self.stack, construct)
  end
end

function Nesting:close(closer, partner)
  if not partner then
    return
  end
  repeat
    local closed = table.remove(self.stack)
  until closed == partner
  self.level = partner.indent
  if closer == 'else' then
    local branch = { kind = partner.kind, row = partner.row, indent = partner.indent, has_else = true }
    branch.body, branch.keyword, branch.keyword_indent = 'awaited', closer, self.line_level
    table.insert(self.stack, branch)
  elseif partner.body then
    self.closed_by_word[partner.kind] = true
  elseif closer == ')' and self:top().body == 'in test' then
    -- A test in parentheses needs no `then` or `do`.
    self:top().body = 'awaited'
  end
end

return Nesting
