-- :WhileExercise opens a new random exercise. It works in any buffer; in a While buffer, with that file's analyses too.
local arguments = require('while-analyzer.arguments')
local server = require('while-analyzer.server')
local view = require('while-analyzer.view')

local M = {}

local takes = { 'analysis', 'ask' }

--- Only a server that cannot start keeps the user waiting this long.
local START_MILLISECONDS = 30000

local function new_program()
  vim.cmd.tabnew()
  vim.bo.filetype = 'while'
  return vim.api.nvim_get_current_buf()
end

local function ask_for_sheet(source, text)
  local binary = server.binary()
  vim.wait((not binary or vim.fn.executable(binary) == 1) and START_MILLISECONDS or 0, function()
    return server.client(source) ~= nil
  end, 10)
  local words = arguments.known(source)
  local given = words and arguments.sort(text, words, takes)
  local params = given and { analyses = given.analysis, ask = given.ask, seed = vim.fn.rand() }
  return params and server.await(source, 'while/exercise', params)
end

---@param text string the command's arguments
function M.start(text)
  local buf = not server.client(0) and new_program() or nil
  local sheet = ask_for_sheet(buf or vim.api.nvim_get_current_buf(), text)
  if sheet then
    vim.api.nvim_buf_set_lines(buf or new_program(), 0, -1, false, view.lines(sheet.text))
  elseif buf then
    vim.api.nvim_buf_delete(buf, { force = true })
  end
end

---@param start string
---@return string[]
function M.complete(start)
  return vim.tbl_filter(function(word)
    return vim.startswith(word, start)
  end, arguments.list(arguments.known_now(0), takes))
end

return M
