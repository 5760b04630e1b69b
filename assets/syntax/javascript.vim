" Colours for JavaScript.
call vigrid#syntax#numbers()
call vigrid#syntax#strings(['"', "'"], ['`'])
syntax match String +\%([=(,:]\s*\)\@9<=/\%([^/*\\]\|\\.\)\%([^/\\]\|\\.\)*/\l*+
call vigrid#syntax#comments('//', ['/\*', '\*/'])
syntax keyword Statement async await break case catch class const continue default delete do else extends
syntax keyword Statement finally for function if in instanceof let new of return static switch throw try
syntax keyword Statement typeof var void while yield
syntax keyword Include as export from import
syntax keyword Constant true false null undefined NaN Infinity this super
