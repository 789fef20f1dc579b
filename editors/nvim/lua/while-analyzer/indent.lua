-- Indentation while typing. Layout can decide where a body ends, so a line that is already written keeps its
-- indentation, also under `=`. The server's formatter is the one that may move such lines.
local M = {}

local KEEP = -1

local function word(text)
  return '%f[%w_]' .. text .. '%f[^%w_]'
end

local body_starts = { word('then'), word('else'), word('do'), word('begin'), '^%s*program', '[({]' }

-- For each word that lines up with an earlier line: what that line has, and what uses such a line up.
local if_pair = { opener = word('if'), closers = { word('fi'), word('endif') } }
local while_pair = { opener = word('while'), closers = { word('od'), word('done'), word('endwhile') } }
local pairs_by_closer = {
  [')'] = { opener = '%(', closers = { '%)' } },
  ['}'] = { opener = '{', closers = { '}' } },
  ['else'] = { opener = word('then'), closers = { word('else') }, or_shallower = true },
  ['end'] = { or_shallower = true },
  fi = if_pair,
  endif = if_pair,
  od = while_pair,
  done = while_pair,
  endwhile = while_pair,
}

--- The line in lower case, without quoted text and comments.
local function code(lnum)
  local text = vim.fn.getline(lnum):lower():gsub('".-"', '""'):gsub('/%*.-%*/', ''):gsub('%(%*.-%*%)', '')
  return (text:gsub('//.*', ''):gsub('#.*', ''):gsub('%s+$', ''))
end

local function previous_code_line(lnum)
  repeat
    lnum = vim.fn.prevnonblank(lnum - 1)
  until lnum == 0 or code(lnum) ~= ''
  return lnum
end

local function count(text, patterns)
  return vim.iter(patterns):fold(0, function(sum, pattern)
    return sum + select(2, text:gsub(pattern, ''))
  end)
end

local function starts_body(text)
  return vim.iter(body_starts):any(function(pattern)
    return text:find(pattern .. '$') ~= nil
  end)
end

local function closing_pair(text)
  local closer = text:match('^%s*([)}])') or text:match('^%s*(else)%f[^%w_]') or text:match('^%s*(%a+)%s*;?$')
  return pairs_by_closer[closer]
end

--- The indentation of the line that `lnum` closes. Deeper lines belong to finished bodies and are skipped.
local function opener_indent(lnum, pair)
  local limit, unmatched = vim.fn.indent(lnum), 1
  local above = previous_code_line(lnum)
  while above > 0 do
    local indent, text = vim.fn.indent(above), code(above)
    if indent <= limit then
      if pair.opener then
        unmatched = unmatched + count(text, pair.closers) - count(text, { pair.opener })
      end
      if unmatched <= 0 or (pair.or_shallower and indent < limit and not text:find(while_pair.opener)) then
        return indent
      elseif not pair.opener and indent < limit then
        return indent
      end
      limit = indent
    end
    above = previous_code_line(above)
  end
  return KEEP
end

function M.of_line(lnum)
  local above = previous_code_line(lnum)
  local blank = vim.fn.getline(lnum):find('^%s*$') ~= nil
  if above == 0 or not (blank or vim.fn.mode() == 'i') then
    return KEEP
  end
  local pair = closing_pair(code(lnum))
  if pair then
    local moved_by_hand = vim.fn.indent(lnum) < vim.fn.indent(above)
    return moved_by_hand and KEEP or opener_indent(lnum, pair)
  end
  local just_opened = blank or vim.fn.virtcol('.') <= vim.fn.indent(lnum) + 1
  if just_opened and starts_body(code(above)) then
    return vim.fn.indent(above) + vim.fn.shiftwidth()
  end
  return KEEP
end

return M
