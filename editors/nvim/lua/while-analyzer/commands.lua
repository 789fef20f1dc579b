-- The commands of a While buffer.
local server = require('while-analyzer.server')
local settings = require('while-analyzer.settings')
local view = require('while-analyzer.view')

local M = {}

-- An argument is a bare word; the list that it is in says which request parameter it sets.
local words = {
  analysis = { 'ae', 'rd', 'lv', 'vb', 'copies', 'cp' },
  show = { 'kill-gen', 'equations', 'iterations', 'basic-blocks', 'mop' },
  strategy = { 'round-robin', 'worklist' },
  order = { 'text', 'rpo' },
  fixpoint = { 'least', 'greatest' },
  format = { 'markdown', 'latex' },
}

local function words_of(kinds)
  return vim.iter(kinds):fold({}, function(all, kind)
    return vim.list_extend(all, words[kind])
  end)
end

--- Sorts the arguments into a list for each kind, or complains and gives nil.
local function sort_arguments(arguments, kinds)
  local sorted = {}
  for _, argument in ipairs(arguments) do
    local kind = vim.iter(kinds):find(function(candidate)
      return vim.list_contains(words[candidate], argument)
    end)
    if not kind then
      return server.complain(('`%s` is not one of %s.'):format(argument, table.concat(words_of(kinds), ', ')))
    end
    sorted[kind] = vim.list_extend(sorted[kind] or {}, { argument })
  end
  return sorted
end

local function last(list)
  return list and list[#list]
end

local function cursor_position(source)
  local win, client = vim.fn.bufwinid(source), server.client(source)
  return win ~= -1 and client and vim.lsp.util.make_position_params(win, client.offset_encoding).position or nil
end

local function open_picture(source, params)
  server.request(source, 'while/graph', params, function(result)
    local path = vim.fn.tempname() .. '.svg'
    vim.fn.writefile(vim.split(result.text, '\n'), path)
    local _, problem = vim.ui.open(path)
    vim.notify(problem and ('The picture is in %s; no program to open it was found.'):format(path) or path)
  end)
end

local commands = {}

commands.WhileTable = {
  desc = 'Show entry and exit tables that follow your edits',
  takes = { 'analysis', 'format' },
  run = function(source, given)
    view.live(source, 'table', 'while/table', function()
      return { analyses = given.analysis, format = last(given.format) }
    end)
  end,
}

commands.WhileExplain = {
  desc = 'Show the working of an analysis',
  takes = { 'analysis', 'show', 'strategy', 'order', 'fixpoint', 'format' },
  run = function(source, given)
    view.live(source, 'working', 'while/explain', function()
      return {
        analysis = last(given.analysis) or 'ae',
        show = given.show,
        strategy = last(given.strategy),
        order = last(given.order),
        fixpoint = last(given.fixpoint),
        format = last(given.format),
      }
    end)
  end,
}

commands.WhileGraph = {
  desc = 'Show the flow graph; with !, as a picture',
  takes = { 'analysis' },
  bang = true,
  run = function(source, given, bang)
    local function params()
      return { format = bang and 'svg' or 'text', analysis = last(given.analysis), position = cursor_position(source) }
    end
    if bang then
      open_picture(source, params())
    else
      view.live(source, 'graph', 'while/graph', params)
    end
  end,
}

commands.WhileOptimize = {
  desc = 'Preview the optimized program; with !, apply it',
  nargs = 0,
  bang = true,
  run = function(source, _, bang)
    require('while-analyzer.optimize')(source, bang)
  end,
}

commands.WhileRun = {
  desc = 'Run the program',
  run = function(source, arguments)
    require('while-analyzer.run')(source, arguments)
  end,
}

commands.WhileSet = {
  desc = 'Change a setting of the running server',
  nargs = '+',
  complete = function(line)
    local name = line:match('^%s*%S+%s+(%S+)%s')
    return name and (settings.choices[name] or {}) or vim.fn.sort(vim.tbl_keys(settings.choices))
  end,
  run = function(_, arguments)
    settings.set(arguments[1], arguments[2] and table.concat(arguments, ',', 2))
  end,
}

local function completer(command)
  return (command.takes or command.complete)
    and function(start, line)
      return vim.tbl_filter(function(candidate)
        return vim.startswith(candidate, start)
      end, command.takes and words_of(command.takes) or command.complete(line))
    end
end

--- Defines the commands in `source`, and returns their names.
function M.create(source)
  for name, command in pairs(commands) do
    vim.api.nvim_buf_create_user_command(source, name, function(call)
      local arguments = vim.split(call.args, '[%s,]+', { trimempty = true })
      if command.takes then
        arguments = sort_arguments(arguments, command.takes)
      end
      if arguments then
        command.run(source, arguments, call.bang)
      end
    end, { desc = command.desc, nargs = command.nargs or '*', bang = command.bang, complete = completer(command) })
  end
  return vim.tbl_keys(commands)
end

return M
