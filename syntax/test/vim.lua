-- Checks while.vim against the marks that vscode-tmgrammar-test checks the TextMate grammar against.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))

local groups_by_scope = {
  ['comment.block'] = { 'whileComment' },
  ['comment.line'] = { 'whileComment' },
  ['constant.language.boolean'] = { 'whileBoolean' },
  ['constant.numeric'] = { 'whileNumber' },
  ['entity.name.function'] = { 'whileProcedure' },
  ['entity.name.tag.label'] = { 'whileLabel' },
  ['keyword.control'] = { 'whileConditional', 'whileRepeat', 'whileStatement', 'whileKeyword' },
  ['keyword.operator'] = { 'whileOperator' },
  ['keyword.operator.assignment'] = { 'whileOperator' },
  ['keyword.other.logical'] = { 'whileWordOperator' },
  ['punctuation'] = { 'whileDelimiter' },
  ['storage.type'] = { 'whileType' },
  ['storage.type.claim'] = { 'whileClaim' },
  ['string.quoted.double'] = { 'whileString' },
  ['variable.other'] = { '' },
}

vim.fn.setline(1, vim.fn.readfile(here .. '/spellings.while'))
vim.cmd.source(vim.fn.fnameescape(here .. '/../while.vim'))

local passed, failed, subject = 0, 0, 0
for lnum, line in ipairs(vim.fn.getline(1, '$')) do
  local first, after, scope = line:match('^// *()%^+() (%S+)%.while$')
  if scope then
    local wrong
    for character = first, after - 1 do
      local column = vim.fn.byteidx(vim.fn.getline(subject), character - 1) + 1
      local group = vim.fn.synIDattr(vim.fn.synID(subject, column, true), 'name')
      wrong = not vim.list_contains(groups_by_scope[scope], group) and group or wrong
    end
    if wrong then
      io.write(('spellings.while:%d: expected %s, found "%s"\n'):format(lnum, scope, wrong))
    end
    passed, failed = passed + (wrong and 0 or 1), failed + (wrong and 1 or 0)
  else
    subject = lnum
  end
end
io.write(('vim-syntax: %d passed, %d failed\n'):format(passed, failed))
os.exit(passed > 0 and failed == 0)
