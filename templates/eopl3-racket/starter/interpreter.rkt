#lang eopl

;; Complete this interpreter for CLASSES, the object language of EOPL's third edition. Keep the
;; grammar, and the names `scan&parse` and `value-of-program`. A program that goes wrong must raise
;; an error.
;; To check your work: denota try . starter/interpreter.rkt

(provide scan&parse value-of-program run)

;;; Syntax

(define lexical-spec
  '((white-space (whitespace) skip)
    (comment ("%" (arbno (not #\newline))) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define grammar-spec
  '((program ((arbno class-decl) expression) a-program)

    (class-decl
     ("class" identifier "extends" identifier (arbno "field" identifier) (arbno method-decl))
     a-class-decl)
    (method-decl
     ("method" identifier "(" (separated-list identifier ",") ")" expression)
     a-method-decl)

    (expression (number) const-exp)
    (expression (identifier) var-exp)
    (expression ("+" "(" expression "," expression ")") sum-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression ("zero?" "(" expression ")") zero?-exp)
    (expression ("list" "(" (separated-list expression ",") ")") list-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression) proc-exp)
    (expression ("(" expression (arbno expression) ")") call-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression)
               "in" expression)
     letrec-exp)
    (expression ("set" identifier "=" expression) assign-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression ("new" identifier "(" (separated-list expression ",") ")") new-exp)
    (expression ("self") self-exp)
    (expression ("send" expression identifier "(" (separated-list expression ",") ")") send-exp)
    (expression ("super" identifier "(" (separated-list expression ",") ")") super-exp)))

(sllgen:make-define-datatypes lexical-spec grammar-spec)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar-spec))

;;; Values. Add those for lists, procedures and objects.

(define-datatype expval expval?
  (num-val (n number?))
  (bool-val (truth boolean?)))

;;; Evaluation

(define (run text)
  (value-of-program (scan&parse text)))

(define (value-of-program pgm)
  (cases program pgm
    (a-program (decls body) (value-of body '()))))

(define (value-of exp env)
  (cases expression exp
    (const-exp (n) (num-val n))
    (else (eopl:error 'value-of "not written yet: ~s" exp))))
