-- Runs the spec files named as arguments. Each returns a table of test functions by name.
package.path = vim.fs.dirname(vim.fs.abspath(arg[0])) .. '/?.lua;' .. package.path
local editor = require('editor')

local passed, failed = 0, 0
for _, file in ipairs(arg) do
  for name, test in vim.spairs(dofile(file)) do
    editor.reset()
    local ok, problem = xpcall(function()
      test()
      editor.equal('', vim.v.errmsg)
    end, debug.traceback)
    io.write(ok and ('ok    %s\n'):format(name) or ('FAIL  %s\n%s\n'):format(name, problem))
    passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  end
end
io.write(('nvim: %d passed, %d failed\n'):format(passed, failed))
vim.cmd.cquit({ count = (passed > 0 and failed == 0) and 0 or 1, bang = true })
