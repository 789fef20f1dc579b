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
syntax match whileOperator /:=\|[-+*\/%=<>!&|?≔←−∗×·≤≥≠¬∧∨]/
syntax match whileDelimiter /[][(){};,]/
syntax match whileProcedure /\<\K\k*\ze(\*\@!/

" The other words are not reserved: next to an operator or after `write` they are variables.
let s:takes_operand = '\<\%(read\|write\|print\|output\|int\|var\|return\|until\|assert\|assume\|val\|res\)\s\+'
let s:not_operand = '\%(\%([-+*%=<>≔←−∗×·≤≥≠,]\|\*\@1<!\/\)\s*\|' . s:takes_operand . '\)\@20<!'
let s:not_assigned = '\%(\%(\[[^]]*\]\)\=\s*\%(:=\|[=<>≔←≤≥≠+%×·∗]\|!=\|\*\|\/[\/*]\@!\)\)\@!'
for [s:group, s:words] in [
      \ ['whileConditional', 'fi\|ﬁ\|endif'],
      \ ['whileRepeat', 'od\|done\|endwhile\|repeat\|until'],
      \ ['whileKeyword', 'begin\|end\|program\|proc\|procedure'],
      \ ['whileStatement', 'write\|print\|output\|pass\|goto\|break\|continue\|halt\|stop\|return\|assert\|assume\|call'],
      \ ['whileType', 'int\|var\|void']]
  execute 'syntax match' s:group '/' . s:not_operand . '\<\%(' . s:words . '\)\>' . s:not_assigned . '/'
endfor
execute 'syntax match whileStatement /\<read\>' . s:not_assigned . '/'
execute 'syntax match whileKeyword /\%()\s*\)\@20<=\<is\>' . s:not_assigned . '/'
syntax match whileKeyword /\<\%(is\|end\)\ze[⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉]/
syntax match whileType /\<\%(low\|high\)\ze\s\+\%(int\|var\)\>/
syntax match whileType /\%([(,]\s*\)\@20<=\<\%(val\|res\|int\|var\)\ze\s\+\%(\%(and\|or\)\>\)\@!\K/

let s:label = '\%([_^]{\d\+}\|[_^ℓ]\=\d\+\|[⁰¹²³⁴⁵⁶⁷⁸⁹]\+\|[₀-₉]\+\)'
execute 'syntax match whileLabel /\%(\]\s*\)\@8<=\%(' . s:label . '\%(,\=' . s:label . '\)\=\|\[\d\+\%(,\s*\d\+\)\=\]\)/'
execute 'syntax match whileLabel /\%(\<is\|\<end\)\@4<=\%(\w\@!' . s:label . '\|\[\d\+\]' . s:not_assigned . '\)/'
syntax match whileLabel /\%(\%(^\|[;({:]\|\<\%(then\|else\|do\|begin\|repeat\)\)\s*\)\@80<=\<\k\+\s*:\%(\s*=\)\@!/
syntax match whileLabel /\%(\<goto\s\+\)\@20<=\%(\%(od\|fi\)\>\)\@!\k\+/
unlet s:takes_operand s:not_operand s:not_assigned s:group s:words s:label

syntax region whileString start=/"/ skip=/\\./ end=/"/ oneline

" Any name, since a file can define its own analyses.
syntax match whileClaim /\<\w\+\%(entry\|exit\|kill\|gen\|[•◦]\)\s*(\s*\d\+\s*)/ contained
syntax match whileClaim /\<\%(\%(kill\|gen\)_\w\+(\d\+)\|\w\+(\d\+)_\%(entry\|exit\)\)/ contained
syntax match whileClaim /\<\w\+\%(in\|out\|true\|false\)(\d\+)\ze\s*=/ contained
syntax keyword whileTodo TODO FIXME contained
syntax cluster whileInComment contains=whileClaim,whileTodo,@Spell
syntax match whileComment /\%(\/\/\|#\).*/ contains=@whileInComment
syntax match whileComment /\%(\%(^\|[;{]\|\<\%(then\|else\|do\)\)\s*\)\@80<=%.*/ contains=@whileInComment
syntax region whileComment start=/\/\*/ end=/\*\// contains=@whileInComment
syntax region whileComment start=/(\*/ end=/\*)/ contains=@whileInComment

highlight default link whileConditional Conditional
highlight default link whileRepeat Repeat
highlight default link whileStatement Statement
highlight default link whileKeyword Keyword
highlight default link whileProcedure Function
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
