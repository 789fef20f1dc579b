-- A line as the words that matter to nesting. VS Code's indent/words.ts does the same.

--- A keyword or bracket, or else `operator`, `name`, or `prefix` for a word like `write` that has an operand after it.
---@alias while.Word string

local function set(words)
  local members = {}
  for word in words:gmatch('%S+') do
    members[word] = word
  end
  return members
end

local reserved = set('if then else while do ( ) { } ; :')
local unreserved = vim.tbl_extend('error', set('fi od end begin program proc is repeat until goto'), {
  endif = 'fi',
  done = 'od',
  endwhile = 'od',
  procedure = 'proc',
  ['for'] = 'while',
})
local prefixes = set('read write print output assert assume int var val res')
local before_operand = set('operator prefix if while until goto')
local operators = set('- + * / % = < > ! & | , and or not')
local signs = set('≔ ← − – ∗ × · ÷ ≤ ≥ ≠ ¬ ∧ ∨')
local small_digits = set('⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹ ₀ ₁ ₂ ₃ ₄ ₅ ₆ ₇ ₈ ₉')
local comment_ends = { ['/*'] = '*/', ['(*'] = '*)' }

local NAME = "[%w_'\128-\255]+"

---@return string code, string? comment
local function without_comments(line, comment)
  local code, at, in_string = {}, 1, false
  while at <= #line do
    local one, two = line:sub(at, at), line:sub(at, at + 1)
    if comment then
      at = at + (two == comment and 2 or 1)
      comment = two ~= comment and comment or nil
    elseif in_string then
      at, in_string = at + (one == '\\' and 2 or 1), one ~= '"'
    elseif two == '//' or one == '#' then
      break
    elseif comment_ends[two] then
      at, comment = at + 2, comment_ends[two]
      table.insert(code, ' ')
    else
      at, in_string = at + 1, one == '"'
      table.insert(code, in_string and ' text ' or one)
    end
  end
  return table.concat(code), comment
end

--- In lower case, without labels, and with every assignment as `=`.
local function plain(code)
  code = code:lower():gsub('[%^_]{%d+}', ''):gsub('%^%d+', ''):gsub('%[%d+%]', ''):gsub(':%s*=', ' = ')
  code = code:gsub('[\194-\244][\128-\191]*', function(character)
    return signs[character] and ' = ' or small_digits[character] and '' or nil
  end)
  for _, word in ipairs({ 'if', 'while' }) do
    code = (code .. ';'):gsub('%f[%w]end%s+' .. word .. '%s*([;)])', 'end' .. word .. '%1'):sub(1, -2)
  end
  return (code:gsub('^%s*(' .. NAME .. ')%s*:', function(target)
    return target ~= 'else' and '' or nil
  end))
end

local before_percent_comment = set('; ( { then do else')

---@param line string
---@param comment? string the mark that ends the comment which is open at the start of the line
---@return while.Word[] words, string? comment the same at its end
return function(line, comment)
  local text_of_code, open_comment = without_comments(line, comment)
  local code, words = plain(text_of_code), {}
  local at = code:find('%S')
  while at do
    local text, last = code:match('^' .. NAME, at) or code:sub(at, at), words[#words]
    if text == '%' and (not last or before_percent_comment[last]) then
      break
    end
    local is_variable = before_operand[last] or code:find('^%[', at + #text) or code:find('^%s*=', at + #text)
    local keyword = not is_variable and (unreserved[text] or prefixes[text] and 'prefix')
    table.insert(words, reserved[text] or operators[text] and 'operator' or keyword or 'name')
    at = code:find('%S', at + #text)
  end
  return words, open_comment
end
