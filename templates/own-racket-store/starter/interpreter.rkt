#lang eopl

;; A small language of statements. A variable names a location in the store.
;; To check your work: denota try . starter/interpreter.rkt

(provide scan&parse eval-program)

(define lexical-spec
  '((white-space (whitespace) skip)
    (identifier (letter (arbno (or letter digit))) symbol)
    (number (digit (arbno digit)) number)))

(define grammar
  '((program (statement) a-program)
    (statement ("show" expression) show)
    (statement ("put" expression "in" identifier) put)
    (statement ("with" identifier "=" expression "do" statement) with)
    (statement ("{" (separated-list statement ";") "}") block)
    (statement ("when" expression "do" statement "otherwise" statement) branch)
    (statement ("while" expression "do" statement) loop)
    (expression (number) literal)
    (expression (identifier) variable)
    (expression ("sum" "(" expression "," expression ")") sum)
    (expression ("difference" "(" expression "," expression ")") difference)
    (expression ("below" "(" expression "," expression ")") below)))

(sllgen:make-define-datatypes lexical-spec grammar)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar))

;;; `show` prints a value on a line of its own. Raise any error for a program that goes wrong.

(define (eval-program tree)
  (eopl:error 'eval-program "not written yet: ~s" tree))
