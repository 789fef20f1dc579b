-- :WhileOptimize shows the optimized program as a diff; :WhileOptimize! applies it.
local server = require('while-analyzer.server')
local view = require('while-analyzer.view')

--- Replaces only the lines that differ, so that marks and the cursor stay.
local function apply(source, text)
  local old = table.concat(vim.api.nvim_buf_get_lines(source, 0, -1, false), '\n') .. '\n'
  local lines = view.lines(text)
  local diff = vim.text.diff or vim.diff
  local hunks = diff(old, table.concat(lines, '\n') .. '\n', { result_type = 'indices' })
  for hunk in vim.iter(hunks):rev() do
    local old_start, old_count, new_start, new_count = unpack(hunk)
    local first = old_count == 0 and old_start or old_start - 1
    local replacement = vim.list_slice(lines, new_start, new_start + new_count - 1)
    vim.api.nvim_buf_set_lines(source, first, first + old_count, true, replacement)
  end
end

local function preview(source, text, summary)
  local source_win, tick = vim.api.nvim_get_current_win(), vim.b[source].changedtick
  local buf, win = view.open(source, 'optimized', { split = 'right' })
  view.set_text(buf, text)
  vim.bo[buf].syntax = 'while'
  local notes = vim.tbl_map(function(line)
    return { { line, 'Comment' } }
  end, view.lines('\n' .. summary))
  local namespace = vim.api.nvim_create_namespace('while-analyzer.summary')
  local last_line = vim.api.nvim_buf_line_count(buf) - 1
  vim.api.nvim_buf_set_extmark(buf, namespace, last_line, 0, { id = 1, virt_lines = notes })
  vim.wo[win][0].winbar = 'Optimized: <Enter> applies, q closes'
  for _, side in ipairs({ source_win, win }) do
    vim.fn.win_execute(side, 'diffthis')
  end
  vim.api.nvim_create_autocmd('BufWipeout', {
    buffer = buf,
    callback = function()
      vim.fn.win_execute(source_win, 'diffoff')
    end,
  })
  vim.keymap.set('n', '<CR>', function()
    if not vim.api.nvim_buf_is_loaded(source) or vim.b[source].changedtick ~= tick then
      return server.complain('The program has changed since this preview. Run :WhileOptimize again.')
    end
    vim.api.nvim_buf_delete(buf, {})
    apply(source, text)
  end, { buffer = buf, desc = 'Apply the optimized program' })
  vim.api.nvim_set_current_win(win)
end

return function(source, at_once)
  local result = server.await(source, 'while/optimize', { workDoneToken = 'optimize-' .. vim.uv.hrtime() })
  if not result then
    return
  end
  if vim.deep_equal(view.lines(result.text), vim.api.nvim_buf_get_lines(source, 0, -1, false)) then
    return vim.notify('Nothing to optimize.')
  end
  if at_once then
    apply(source, result.text)
    vim.cmd.redraw()
    vim.notify(vim.trim(result.summary))
  else
    preview(source, result.text, result.summary)
  end
end
