" The side buffers of the plugin: tables, the working, the graph and the result of a run.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax match whileReportTitle /^.\+\ze\n═\+$/
syntax match whileReportRule /[═─│┌┐└┘├┤┬┴┼╭╮╯╰]\+/
syntax match whileReportChanged /» \S\+\%( \S\+\)*/
syntax match whileReportError /^Error:.*/

highlight default link whileReportTitle Title
highlight default link whileReportRule Comment
highlight default link whileReportChanged Changed
highlight default link whileReportError DiagnosticError

let b:current_syntax = 'whilereport'
