" Colours for Scheme.
syntax iskeyword @,48-57,33,36-38,42-43,45-47,58,60-63,94,95,126
call vigrid#syntax#numbers()
call vigrid#syntax#strings([], ['"'])
call vigrid#syntax#comments(';', ['#|', '|#'])
syntax keyword Statement and begin case cond define define-record-type define-syntax do else if import lambda
syntax keyword Statement let let* let-values letrec or quote set! syntax-rules unless when
syntax match Constant /#\%(t\|f\|true\|false\)\>\|#\\.\w*/
syntax match Delimiter /[()'`,]/
