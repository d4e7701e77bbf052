(define words
  '((blank (whitespace) skip)
    (identifier (letter (arbno letter)) symbol)
    (number (digit (arbno digit)) number)))

(define rules
  '((program (expression) a-program)
    (expression (number) lit-exp)
    (expression (identifier) var-exp)
    (expression ("+" "(" expression "," expression ")") sum-exp)
    (expression ("set" identifier "=" expression) set-exp)
    (expression ("begin" expression ";" expression "end") begin-exp)))

(sllgen:make-define-datatypes words rules)
