-- VS Code's manifest must be static. These tests hold it to the server, and the plugin and the manuals to it.
local editor = require('editor')
local server = require('while-analyzer.server')

local function read(path)
  return table.concat(vim.fn.readfile(vim.fs.joinpath(server.checkout, path)), '\n')
end

--- The schemas of the server's settings, by name.
local manifest = {}
for _, section in ipairs(vim.json.decode(read('editors/vscode/package.json')).contributes.configuration) do
  for name, schema in pairs(section.properties) do
    manifest[name:gsub('^while%.', '')] = not name:find('^while%.server%.') and schema or nil
  end
end

local function sorted(names)
  return vim.fn.sort(vim.iter(names):totable())
end

local function in_manifest(prefix)
  return sorted(vim.iter(vim.tbl_keys(manifest)):map(function(name)
    return name:match('^' .. vim.pesc(prefix) .. '(.*)')
  end))
end

local function command_line(...)
  local result = vim.system({ server.binary(), ... }, { text = true }):wait()
  return result.stdout .. result.stderr
end

--- All that settings can change, and what the server complains of.
local function answers(buf, settings)
  local client, complaints = server.client(buf), {}
  client.handlers['window/showMessage'] = function(_, params)
    table.insert(complaints, params.message)
  end
  client:notify('workspace/didChangeConfiguration', { settings = { ['while'] = settings } })
  local names = require('while-analyzer.arguments').known(buf).analysis
  local whole = { start = { line = 0, character = 0 }, ['end'] = { line = 99, character = 0 } }
  local found = {
    tables = server.await(buf, 'while/analysis', { analyses = names }),
    hover = server.await(buf, 'textDocument/hover', { position = { line = 2, character = 0 } }),
    hints = server.await(buf, 'textDocument/inlayHint', { range = whole }),
    complaints = complaints,
  }
  client.handlers['window/showMessage'] = nil
  return found
end

return {
  ['every flag that changes a table is a setting'] = function()
    local flags = command_line('analyze', '-h'):match('Table options:(.-)\n*$'):gsub('\n\n%S.*', '')
    local names = vim.iter(flags:gmatch('\n +%-%-([%w-]+)')):map(function(flag)
      return (flag:gsub('%-(%l)', string.upper))
    end)
    editor.equal(sorted(names), in_manifest('tables.'))
  end,

  ['every code of a finding has a severity'] = function()
    local codes = command_line('check', '--only', '?', '-'):match('%[possible values: (.-)%]')
    -- Errors are always reported, so `--only` does not list them.
    local optional = vim.iter(in_manifest('diagnostics.severity.')):filter(function(code)
      return manifest['diagnostics.severity.' .. code].default ~= 'error'
    end)
    editor.equal(sorted(vim.split(codes, ', ')), optional:totable())
  end,

  ["VS Code's defaults are the server's"] = function()
    local buf = editor.open('proc p(res r) is r := 2 end;\ncall p(k); i := 0;\nwhile i != 10 do i := i+k;\nwrite i*k')
    local defaults = vim.tbl_map(function(schema)
      return schema.default
    end, manifest)
    local without = answers(buf, vim.empty_dict())
    editor.equal(without, answers(buf, defaults))
    editor.equal({ 4, {} }, { vim.tbl_count(without), without.complaints })
  end,

  ['the server takes every value that VS Code offers'] = function()
    local buf = editor.open(editor.available)
    for name, schema in pairs(manifest) do
      for _, value in ipairs(schema.enum or {}) do
        editor.equal({}, answers(buf, { [name] = value }).complaints)
      end
    end
    editor.equal(1, #answers(buf, { ['tables.signs'] = 'round' }).complaints)
    answers(buf, vim.empty_dict())
  end,

  ['both editors and both manuals know the same settings'] = function()
    local choices = vim.tbl_map(function(schema)
      return schema.type == 'boolean' and { 'true', 'false' } or schema.enum or {}
    end, manifest)
    editor.equal(choices, require('while-analyzer.settings').choices)
    for name in pairs(manifest) do
      local code = name:match('^diagnostics%.severity%.(.*)')
      local page = code and 'docs/diagnostics.md' or 'docs/editors.md'
      for _, manual in ipairs({ page, 'editors/nvim/doc/while-analyzer.txt' }) do
        editor.contains(read(manual), code or name)
      end
    end
  end,
}
