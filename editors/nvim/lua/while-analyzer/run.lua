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

---@param words string[] `x=5` sets a variable; a bare number is input for `read`
return function(source, words)
  local set, numbers = vim.empty_dict(), {}
  for _, word in ipairs(words) do
    local name, value = word:match('^([^=]+)=(%-?%d+)$')
    if name then
      set[name] = value
    elseif word:find('^%-?%d+$') then
      table.insert(numbers, word)
    else
      return server.complain(('Expected a start value like x=5, or a number for `read`, not `%s`.'):format(word))
    end
  end

  local inputs = server.await(source, 'while/inputs', {})
  if not inputs then
    return
  end
  for _, name in ipairs(inputs.variables) do
    set[name] = set[name] or ask(('Start value of %s: '):format(name))
    if not set[name] then
      return
    end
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
