#lang eopl

;; A small language of statements. A variable names a location in the store.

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

;;; An environment is a list of names with their locations. A location is a vector of one value.

(define (location name env)
  (let ((binding (assq name env)))
    (if binding
        (cdr binding)
        (eopl:error 'location "~s is not declared" name))))

(define (truth value)
  (if (boolean? value)
      value
      (eopl:error 'truth "~s is not a boolean" value)))

(define (eval-program tree)
  (cases program tree
    (a-program (body) (execute body '()))))

(define (execute command env)
  (cases statement command
    (show (operand) (eopl:printf "~a~%" (value-of operand env)))
    (put (operand name) (vector-set! (location name env) 0 (value-of operand env)))
    (with (name operand body)
          (execute body (cons (cons name (vector (value-of operand env))) env)))
    (block (commands) (for-each (lambda (next) (execute next env)) commands))
    (branch (test yes no) (execute (if (truth (value-of test env)) yes no) env))
    (loop (test body)
          (execute (if (truth (value-of test env)) (block (list body command)) (block '())) env))))

(define (value-of term env)
  (cases expression term
    (literal (number) number)
    (variable (name) (vector-ref (location name env) 0))
    (sum (left right) (+ (value-of left env) (value-of right env)))
    (difference (left right) (- (value-of left env) (value-of right env)))
    (below (left right) (< (value-of left env) (value-of right env)))))
