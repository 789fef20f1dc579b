-- A command's arguments are bare words. The list that a word is in says which request parameter it sets.
local server = require('while-analyzer.server')

local M = {}

---@alias while.Words table<string, string[]> by kind

--- The analyses and the sections of their working come from the server, since a file can define its own.
---@param analyses { name: string, sections: string[] }[]
---@return while.Words
local function words_with(analyses)
  local words = {
    analysis = {},
    show = {},
    strategy = { 'round-robin', 'worklist' },
    order = { 'text', 'rpo' },
    fixpoint = { 'least', 'greatest' },
    format = { 'markdown', 'latex' },
    ask = { 'flow', 'kill-gen', 'facts' },
    nodes = { 'basic-blocks' },
  }
  for _, analysis in ipairs(analyses) do
    table.insert(words.analysis, analysis.name)
    for _, section in ipairs(analysis.sections) do
      if not vim.list_contains(words.show, section) then
        table.insert(words.show, section)
      end
    end
  end
  return words
end

--- Complains and gives nil if the server cannot be asked.
---@param source integer
---@return while.Words?
function M.known(source)
  local analyses = server.await(source, 'while/analyses', {})
  return analyses and words_with(analyses)
end

--- For completion, which must neither complain nor wait long.
---@param source integer
---@return while.Words
function M.known_now(source)
  local client, params = server.client(source), { textDocument = vim.lsp.util.make_text_document_params(source) }
  local answer = client and client:request_sync('while/analyses', params, 5000, source)
  return words_with(answer and answer.result or {})
end

---@param words while.Words
---@param kinds string[]
---@return string[]
function M.list(words, kinds)
  return vim.iter(kinds):fold({}, function(all, kind)
    return vim.list_extend(all, words[kind])
  end)
end

---@param text string
---@return string[]
function M.split(text)
  return vim.split(text, '[%s,]+', { trimempty = true })
end

--- Sorts the arguments into a list for each kind, or complains and gives nil.
---@param text string
---@param words while.Words
---@param kinds string[]
---@return while.Words?
function M.sort(text, words, kinds)
  local sorted = {}
  for _, argument in ipairs(M.split(vim.fn.tolower(text))) do
    local kind = vim.iter(kinds):find(function(candidate)
      return vim.list_contains(words[candidate], argument)
    end)
    if not kind then
      return server.complain(('`%s` is not one of %s.'):format(argument, table.concat(M.list(words, kinds), ', ')))
    end
    sorted[kind] = vim.list_extend(sorted[kind] or {}, { argument })
  end
  return sorted
end

return M
