" Vim syntax file for While. Keep it in step with while.tmLanguage.json.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax case ignore
syntax sync minlines=200

syntax keyword whileConditional if then else
syntax keyword whileRepeat while do
syntax keyword whileStatement skip
syntax keyword whileBoolean true false
syntax keyword whileWordOperator not and or

syntax match whileNumber /\<\d\+\>/
syntax match whileOperator /:=\|[-+*\/%=<>!&|≔−∗×·≤≥≠¬∧∨]/
syntax match whileDelimiter /[][(){};,]/

" The other words are not reserved: next to an operator or after `write` they are variables.
let s:not_operand = '\%(\%([-+*%=<>≔−∗×·≤≥≠]\|\*\@1<!\/\)\s*\|\<\%(read\|write\|print\|output\|int\|var\)\s\+\)\@20<!'
let s:not_assigned = '\%(\s*\%(:=\|[=<>≔≤≥≠+%×·∗]\|!=\|\*\|\/[\/*]\@!\)\)\@!'
for [s:group, s:words] in [
      \ ['whileConditional', 'fi\|ﬁ\|endif'],
      \ ['whileRepeat', 'od\|done\|endwhile'],
      \ ['whileKeyword', 'begin\|end\|program'],
      \ ['whileStatement', 'write\|print\|output'],
      \ ['whileType', 'int\|var']]
  execute 'syntax match' s:group '/' . s:not_operand . '\<\%(' . s:words . '\)\>' . s:not_assigned . '/'
endfor
execute 'syntax match whileStatement /\<read\>' . s:not_assigned . '/'
unlet s:not_operand s:not_assigned s:group s:words

syntax match whileLabel /\%(\]\s*\)\@8<=\%(\^{\d\+}\|\^\=\d\+\|[⁰¹²³⁴⁵⁶⁷⁸⁹]\+\|\[\d\+\]\)/
syntax match whileLabel /\<\d\+\s*:=\@!/

syntax region whileString start=/"/ skip=/\\./ end=/"/ oneline

syntax match whileClaim /\<\%(AE\|RD\|LV\|VB\|CP\|Copies\)_\=\%(entry\|exit\)\s*(\s*\d\+\s*)/ contained
syntax keyword whileTodo TODO FIXME contained
syntax cluster whileInComment contains=whileClaim,whileTodo,@Spell
syntax match whileComment /\%(\/\/\|#\).*/ contains=@whileInComment
syntax region whileComment start=/\/\*/ end=/\*\// contains=@whileInComment
syntax region whileComment start=/(\*/ end=/\*)/ contains=@whileInComment

highlight default link whileConditional Conditional
highlight default link whileRepeat Repeat
highlight default link whileStatement Statement
highlight default link whileKeyword Keyword
highlight default link whileType Type
highlight default link whileBoolean Boolean
highlight default link whileWordOperator Keyword
highlight default link whileOperator Operator
highlight default link whileDelimiter Delimiter
highlight default link whileNumber Number
highlight default link whileLabel Special
highlight default link whileString String
highlight default link whileClaim SpecialComment
highlight default link whileTodo Todo
highlight default link whileComment Comment

let b:current_syntax = 'while'
