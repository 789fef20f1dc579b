-- :WhileSet changes a setting of the running server.
local server = require('while-analyzer.server')

local M = {}

local booleans = { 'true', 'false' }

--- The values of each setting, where they can be listed.
M.choices = {
  ['tables.constants'] = { 'branch', 'sets', 'flat' },
  ['tables.unassigned'] = { 'input', 'undef' },
  ['tables.commutative'] = booleans,
  ['tables.conditions'] = booleans,
  ['tables.liveAtExit'] = {},
  ['tables.definitionsAtStart'] = { 'all', 'none' },
  ['tables.signs'] = { 'sets', 'flat' },
  ['tables.tests'] = { 'refine', 'ignore' },
  ['tables.thresholds'] = {},
  ['tables.wideningDelay'] = {},
  ['tables.narrowing'] = {},
  ['tables.context'] = {},
  ['tables.define'] = {},
  ['hover.analyses'] = {},
  ['diagnostics.max'] = {},
}
for _, hint in ipairs({ 'constants', 'assignments', 'conditions', 'branches', 'labels', 'claims' }) do
  M.choices['hints.' .. hint] = booleans
end
for code in
  ([[syntax unsupported limit duplicate-label ambiguous-body redundant-expression constant-condition unreachable
     dead-assignment maybe-unassigned division-by-zero wrong-claim ambiguous-spelling assertion-fails assertion-unproved
     index-out-of-bounds index-unproved possible-division-by-zero definition options]]):gmatch('%S+')
do
  M.choices['diagnostics.severity.' .. code] = { 'error', 'warning', 'information', 'hint', 'off' }
end

--- Not `tonumber` alone, which takes a variable named `inf` or `nan` for a number.
local function number_or_text(text)
  return text:find('^%-?%d+$') and tonumber(text) or text
end

local function parse(name, text)
  if M.choices[name] == booleans then
    return text == 'true'
  elseif name == 'hover.analyses' then
    return vim.split(text, ',', { trimempty = true })
  elseif name == 'tables.define' then
    return text == 'none' and {} or vim.tbl_map(vim.fs.abspath, vim.split(text, ',', { trimempty = true }))
  elseif name == 'tables.thresholds' and text:find('^%-?%d') then
    return vim.tbl_map(number_or_text, vim.split(text, ',', { trimempty = true }))
  end
  return number_or_text(text)
end

function M.set(name, text)
  local choices = M.choices[name]
  if not choices then
    return server.complain(('There is no setting `%s`. See :help while-analyzer-settings'):format(name))
  elseif not text or (#choices > 0 and not vim.list_contains(choices, text)) then
    return server.complain(('%s takes %s.'):format(name, #choices > 0 and table.concat(choices, ', ') or 'a value'))
  end
  local change = parse(name, text)
  for key in vim.iter(vim.split('while.' .. name, '.', { plain = true })):rev() do
    change = { [key] = change }
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = server.name })) do
    client.settings = vim.tbl_deep_extend('force', client.settings, change)
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

return M
