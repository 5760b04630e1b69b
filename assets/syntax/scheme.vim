" Colours for Scheme.
if exists('b:current_syntax')
  finish
endif
syntax iskeyword 33,36-38,42,43,45-58,60-90,94,95,97-122,126
call vigrid#syntax#strings([], ['"'])
call vigrid#syntax#comments(';')
syntax keyword Conditional case cond else if match unless when =>
syntax keyword Statement and begin case-lambda delay do dynamic-wind guard lambda let let* let*-values let-syntax
syntax keyword Statement let-values letrec letrec* or parameterize quasiquote quote set! syntax-case syntax-rules
syntax keyword Define skipwhite nextgroup=schemeName define define-record-type define-syntax define-values struct
syntax keyword Include define-library export import include library module provide require
syntax keyword Function append apply assoc assq call/cc car cdr cons display eq? equal? eqv? error filter for-each
syntax keyword Function length list list? map member newline not null? pair? reverse values vector
syntax match schemeName contained /(\=\k\+/ contains=Delimiter
syntax match Delimiter /[][()]/
syntax match Number /\<[-+]\=\d\+\%([./]\d\+\)\=\>\|#[xbo]\x\+/
syntax match Constant /'\k\+\|#:\k\+/
syntax match Boolean /#\%(t\%[rue]\|f\%[alse]\)\>/
syntax match Character /#\\.\w*/
syntax match PreProc /^#\%(lang\|!\).*/
syntax region schemeComment fold start=/#|/ end=/|#/ contains=schemeComment,Todo,@Spell
call vigrid#syntax#link({'Comment': 'schemeComment', 'Function': 'schemeName'})
