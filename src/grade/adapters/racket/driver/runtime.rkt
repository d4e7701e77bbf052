#lang racket/base

;; What the loader adds to a submission's modules, and the tables that those additions fill.

(require (for-syntax racket/base)
         "guard.rkt")

(provide define-afresh
         run-afresh
         restore
         define-lazily
         allow-absent
         offer
         offer-observer
         quick-parser
         with-known-tree
         reset!
         offered
         offered?
         offers
         exn:absent?
         note!
         notes
         note-absent-library!
         absent-libraries)

(define SECONDS-FOR-A-DEFINITION 1)

(define noted '())
(define absent '())

(define (note! template . values)
  (set! noted (cons (apply format template values) noted)))

(define (notes)
  (reverse noted))

(define (note-absent-library! place library)
  (set! absent (cons (format "~s" library) absent))
  (note! "~a requires ~s, which is not there." place library))

(define (absent-libraries)
  (reverse absent))

;;; State

;; What brings the modules back to their first state, the last step first. Running these costs far
;; less than running the modules again.
(define steps '())

(define (reset!)
  (for ([step (in-list (reverse steps))])
    (step)))

;; A step that fails is noted, and is not tried again.
(define (add-step! place step)
  (define outcome (run-guarded SECONDS-FOR-A-DEFINITION (lambda () (step) (void))))
  (if (finished? outcome)
      (set! steps (cons step steps))
      (note! "~a was skipped: ~a" place (describe outcome))))

(define-syntax-rule (run-afresh place expression)
  (define-values () (begin (add-step! place (lambda () expression)) (values))))

(define-syntax-rule (define-afresh place name expression)
  (begin
    (define name #f)
    (run-afresh place (set! name expression))))

(define-syntax-rule (restore place name)
  (begin
    (define first-value name)
    (run-afresh place (set! name first-value))))

;;; Names

(struct exn:absent exn:fail ())

(define (raise-absent name)
  (raise (exn:absent (format "~a: undefined" name) (current-continuation-marks))))

;; As at Racket's prompt, a name without a definition is an error only when it is reached.
(define-syntax-rule (allow-absent top body ...)
  (let-syntax ([top (make-rename-transformer #'late-top)])
    body ...))

(define-syntax-rule (late-top . name)
  (raise-absent 'name))

(define-syntax-rule (define-lazily name module exported)
  (define name
    (let ([found #f])
      (lambda arguments
        (unless found
          (set! found (if 'module (dynamic-require 'module 'exported) (raise-absent 'name))))
        (apply found arguments)))))

;; A variable whose value changes from one program to the next.
(struct variable (get))

(define definitions (make-hasheq))

(define (offered? name)
  (hash-has-key? definitions name))

(define (offered name)
  (define found (hash-ref definitions name (lambda () (raise-absent name))))
  (if (variable? found) ((variable-get found)) found))

;; Each name, with the numbers of arguments up to 12 that it takes as a mask, or #f for a constant.
(define (offers)
  (for/list ([name (in-list (sort (hash-keys definitions) symbol<?))])
    (define value (offered name))
    (list name (and (procedure? value) (bitwise-and (procedure-arity-mask value) #x1fff)))))

(define (record! names . all)
  (for-each (lambda (name value) (hash-set! definitions name value)) names all)
  (values))

;; Makes known those of the names that the module defines, whether it exports them or not.
(define-syntax-rule (offer names changing)
  (define-values () (offer-now names changing)))

;; Expressions are expanded last, when all of a module's definitions are known.
(define-syntax (offer-now form)
  (define users (path->string (find-system-path 'addon-dir)))
  ;; The teacher's own library may define the syntax trees.
  (define (own? name)
    (define binding (identifier-binding name))
    (and (pair? binding)
         (let ([source (resolved-module-path-name (module-path-index-resolve (car binding)))]
               [path (let-values ([(path _base) (module-path-index-split (car binding))]) path)])
           (or (not path)
               (and (path? source) (regexp-match? (regexp-quote users) (path->string source)))))))
  (define (value? name)
    (or (not (syntax-local-value name (lambda () #f)))
        (with-handlers ([exn:fail? (lambda (_) #f)])
          (local-expand name 'expression '()))))
  (syntax-case form ()
    [(_ names changing)
     (let ([names (filter value? (filter own? (syntax->list #'names)))]
           [changing (syntax->datum #'changing)])
       #`(record! '#,names
                  #,@(for/list ([name (in-list names)])
                       (if (memq (syntax-e name) changing) #`(variable (lambda () #,name)) name))))]))

(define-syntax-rule (offer-observer expression)
  (define-values () (record! '(#%observer) (lambda (value) (expression value)))))

;;; Parsing

;; SLLGEN's scanner takes most of the time of a small program, so the grader parses each text by
;; the submission's tables, and sends the tree with it.
(define known-text #f)
(define known-tree #f)

(define (with-known-tree text tree)
  (set! known-text text)
  (set! known-tree tree)
  text)

(define ((quick-parser parser) text)
  (if (eq? text known-text) known-tree (parser text)))
