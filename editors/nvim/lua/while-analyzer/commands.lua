-- The commands of a While buffer.
local arguments = require('while-analyzer.arguments')
local server = require('while-analyzer.server')
local settings = require('while-analyzer.settings')
local view = require('while-analyzer.view')

local M = {}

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
    view.live(source, 'table', 'while/table', function(width)
      return { analyses = given.analysis, format = last(given.format), width = width }
    end)
  end,
}

commands.WhileExplain = {
  desc = 'Show the working of an analysis',
  takes = { 'analysis', 'show', 'strategy', 'order', 'fixpoint', 'format' },
  run = function(source, given, _, words)
    view.live(source, 'working', 'while/explain', function(width)
      return {
        analysis = last(given.analysis) or words.analysis[1],
        show = given.show,
        strategy = last(given.strategy),
        order = last(given.order),
        fixpoint = last(given.fixpoint),
        format = last(given.format),
        width = width,
      }
    end)
  end,
}

commands.WhileGraph = {
  desc = 'Show the flow graph; with !, as a picture',
  takes = { 'analysis', 'nodes' },
  bang = true,
  run = function(source, given, bang)
    local function params()
      return {
        format = bang and 'svg' or 'text',
        analysis = last(given.analysis),
        basicBlocks = given.nodes ~= nil,
        position = cursor_position(source),
      }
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
  run = function(source, text)
    require('while-analyzer.run')(source, text)
  end,
}

commands.WhileSet = {
  desc = 'Change a setting of the running server',
  nargs = '+',
  complete = function(source, line)
    local name = line:match('^%s*%S+%s+(%S+)%s')
    if name == 'hover.analyses' then
      return arguments.list(arguments.known_now(source), { 'analysis' })
    end
    return name and (settings.choices[name] or {}) or vim.fn.sort(vim.tbl_keys(settings.choices))
  end,
  run = function(_, text)
    local words = arguments.split(text)
    settings.set(words[1], words[2] and table.concat(words, ',', 2))
  end,
}

local function completer(source, command)
  return (command.takes or command.complete)
    and function(start, line)
      local all = command.takes and arguments.list(arguments.known_now(source), command.takes)
      return vim.tbl_filter(function(candidate)
        return vim.startswith(candidate, start)
      end, all or command.complete(source, line))
    end
end

local function run(source, command, call)
  if not command.takes then
    return command.run(source, call.args, call.bang)
  end
  local words = arguments.known(source)
  local given = words and arguments.sort(call.args, words, command.takes)
  if given then
    command.run(source, given, call.bang, words)
  end
end

--- Defines the commands in `source`, and returns their names.
function M.create(source)
  for name, command in pairs(commands) do
    local complete = completer(source, command)
    vim.api.nvim_buf_create_user_command(source, name, function(call)
      run(source, command, call)
    end, { desc = command.desc, nargs = command.nargs or '*', bang = command.bang, complete = complete })
  end
  return vim.tbl_keys(commands)
end

return M
