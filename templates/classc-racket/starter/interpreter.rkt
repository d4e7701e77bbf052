#lang racket

;; Complete this interpreter for a language with references and first-class classes. Keep the
;; structures, and the name `interp`. A program that goes wrong must raise an error.
;; To check your work: denota try . starter/interpreter.rkt

(provide (all-defined-out))

;;; Syntax

(struct num (n) #:transparent)
(struct voidC () #:transparent)
(struct var (s) #:transparent)
(struct arith (op e1 e2) #:transparent)
(struct letC (s e1 e2) #:transparent)
(struct seq (e1 e2) #:transparent)
(struct fun (fname arg body) #:transparent)
(struct call (e1 e2) #:transparent)
(struct ref (e) #:transparent)
(struct deref (e) #:transparent)
(struct assign (e1 e2) #:transparent)
(struct classC (super init fnames mnames methods) #:transparent)
(struct newC (class) #:transparent)
(struct self () #:transparent)
(struct disp (obj s arg) #:transparent)
(struct getC (obj s) #:transparent)
(struct setC (obj s e) #:transparent)

;;; Values

(struct numV (n) #:transparent)
(struct voidV () #:transparent)
(struct closV (f env))
(struct refV (loc))
(struct classV (super init fnames mnames methods))
(struct objV (class fields locs))

;; A value, and the store that its computation left.
(struct res (v sto))

;;; Evaluation

(define empty-env (hasheq))
(define empty-store (hasheq))

(define (evaluate e)
  (res-v (interp (voidV) empty-env empty-store e)))

;; `o` is the current object.
(define (interp o env sto e)
  (cond
    [(num? e) (res (numV (num-n e)) sto)]
    [else (error 'interp "not written yet: ~e" e)]))
