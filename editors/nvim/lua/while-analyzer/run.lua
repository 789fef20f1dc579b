-- :WhileRun runs the program in the server, asking for the inputs that the command did not give.
local server = require('while-analyzer.server')
local view = require('while-analyzer.view')

local function assignments(values)
  local names = vim.tbl_keys(values)
  table.sort(names)
  local each = vim.tbl_map(function(name)
    return name .. ' = ' .. values[name]
  end, names)
  return table.concat(each, ', ')
end

local function report(set, result)
  local lines = {}
  if next(set) then
    table.insert(lines, 'Start: ' .. assignments(set))
  end
  if #result.output > 0 then
    table.insert(lines, 'Output:')
    for _, line in ipairs(result.output) do
      table.insert(lines, '  ' .. line)
    end
  end
  if result.error and result.error ~= vim.NIL then
    table.insert(lines, 'Error: ' .. result.error)
  end
  table.insert(lines, 'End: ' .. (next(result.state) and assignments(result.state) or 'no variables'))
  return lines
end

--- Gives nil if the user cancels.
local function ask(prompt, default)
  local ok, answer = pcall(vim.fn.input, { prompt = prompt, default = default, cancelreturn = vim.NIL })
  return ok and answer ~= vim.NIL and vim.trim(answer) or nil
end

--- `x=5` sets a variable and `A=1,2,3` an array; any other number is input for `read`.
---@return table<string, string>? set, string[]? numbers
local function parse(text, arrays)
  local set, numbers, array = vim.empty_dict(), {}, nil
  for separator, word in text:gmatch('([%s,]*)([^%s,]+)') do
    local name, value = word:match('^([^=]+)=(%-?%d+)$')
    if name then
      set[name], array = value, vim.list_contains(arrays, name) and name
    elseif not word:find('^%-?%d+$') then
      return server.complain(('Expected a start value like x=5, or a number for `read`, not `%s`.'):format(word))
    elseif array and separator:find(',') then
      set[array] = set[array] .. ',' .. word
    else
      array = nil
      table.insert(numbers, word)
    end
  end
  return set, numbers
end

---@param source integer
---@param text string the command's arguments
return function(source, text)
  local inputs = server.await(source, 'while/inputs', {})
  if not inputs then
    return
  end
  local arrays = inputs.arrays or {}
  local set, numbers = parse(text, arrays)
  if not set then
    return
  end
  for _, name in ipairs(vim.list_extend(inputs.variables, arrays)) do
    local prompt = vim.list_contains(arrays, name) and 'Elements of %s, separated by commas: ' or 'Start value of %s: '
    set[name] = set[name] or ask(prompt:format(name))
    if not set[name] then
      return
    end
    set[name] = set[name]:gsub('%s*,%s*', ',')
  end
  local input = table.concat(numbers, ' ')
  if inputs.reads and #numbers == 0 then
    input = ask('Numbers for `read`, separated by spaces: ')
  end

  local result = input and server.await(source, 'while/run', { set = set, input = input })
  if result then
    local lines = report(set, result)
    local buf, win = view.open(source, 'run', { split = 'below' })
    view.set_text(buf, table.concat(lines, '\n'))
    vim.bo[buf].filetype = 'whilereport'
    vim.api.nvim_win_set_height(win, math.min(#lines + 1, 12))
  end
end
