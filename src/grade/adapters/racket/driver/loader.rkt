#lang racket/base

;; Compiles a file of a submission and the files that it requires, each less its tests and with its
;; definitions laid open. The modules can then be run afresh for every program.

(require racket/contract/base
         racket/list
         racket/set
         "forms.rkt"
         "parser.rkt"
         "pruning.rkt"
         "runtime.rkt"
         "source.rkt")

(provide submission?
         (contract-out [load-submission (-> string? (listof string?) (listof symbol?) submission?)]
                       [submission-file (-> submission? string?)]
                       [submission-functions (-> submission? (listof (non-empty-listof symbol?)))]
                       [restart! (-> submission? void?)]))

;; `modules` are compiled, each after those that it requires. `forms` are those of all of them.
(struct submission (file [modules #:mutable] [forms #:mutable] [begun #:mutable]))

;; Structures are opaque only to inspectors that are not above their maker's.
(define students-inspector (make-inspector))

(define RUNTIME
  (let ([here (variable-reference->module-source (#%variable-reference))])
    (define file (simplify-path (build-path here 'up "runtime.rkt") #f))
    `(#%require (prefix denota: (file ,(path->string file))))))

(define (load-submission file files wanted)
  (namespace-require 'racket/base)
  (forget-submission!)
  (define loaded (submission file '() '() '()))
  (define needed (needed-names (all-forms files) (list->seteq wanted)))
  (parameterize ([compile-enforce-module-constants #f] [current-inspector students-inspector])
    (load-file! loaded file files wanted needed))
  loaded)

;; A file that cannot be read is reported only if it comes to be loaded.
(define (all-forms files)
  (append* (for/list ([file (in-list files)])
             (with-handlers ([exn:fail? (lambda (_) '())])
               (without-tests (source-forms (read-source file files)))))))

;; Declaring a module again runs its body again, so no program sees what another one left behind.
(define (restart! loaded)
  (parameterize ([compile-enforce-module-constants #f] [current-inspector students-inspector])
    (for-each eval (submission-modules loaded))))

;; Each function's name and parameters, those of the main file first.
(define (submission-functions loaded)
  (for/list ([form (in-list (submission-forms loaded))] #:when (parameters-of form))
    (cons (defined-name form) (parameters-of form))))

(define (load-file! loaded file files wanted needed)
  (set-submission-begun! loaded (cons file (submission-begun loaded)))
  (define source (read-source file files))
  (define forms (without-tests (source-forms source)))
  (define (load-sibling! written)
    (define sibling (locate written file files))
    (when (and sibling (not (member sibling (submission-begun loaded))))
      (load-file! loaded sibling files wanted needed))
    (and sibling (module-declared? (module-path sibling)) (module-path sibling)))
  (define body (for/list ([form (in-list forms)]) (rewritten form file needed load-sibling!)))
  (define parser (parser-offers forms))
  (define names (remove-duplicates (append wanted (filter-map defined-name forms))))
  (define compiled
    (compile-module file (source-language source) `(,RUNTIME ,@body ,@parser (denota:offer ,@names))))
  (eval compiled)
  (dynamic-require (module-path file) #f)
  (set-submission-modules! loaded (append (submission-modules loaded) (list compiled)))
  (set-submission-forms! loaded (append forms (submission-forms loaded))))

(define (module-path file)
  (list 'quote (string->symbol file)))

(define (compile-module file language body)
  (define-values (folder _name _folder?) (split-path (path->complete-path file)))
  (parameterize ([current-load-relative-directory folder])
    (compile (datum->syntax #f `(module ,(string->symbol file) ,language ,@body)))))

(define (rewritten form file needed load-sibling!)
  (define place (format "Line ~a of `~a`" (syntax-line form) file))
  (define (tolerated expression) `(denota:tolerate ,place ,expression))
  (cond
    [(named? #rx"^(#%)?require$" (head form)) (with-siblings form place load-sibling!)]
    [(computed-part form)
     (define parts (syntax->list form))
     (define needed? (set-member? needed (defined-name form)))
     (datum->syntax form (list-set parts 2 (and needed? (tolerated (third parts)))) form)]
    [(declaration? form) form]
    [else (datum->syntax #f `(define ,(gensym) ,(tolerated form)))]))

;; A `require` form that names the compiled siblings, and nothing that cannot be had here.
(define (with-siblings form place load-sibling!)
  (define (resolved spec)
    (define datum (syntax->datum spec))
    (define parts (syntax->list spec))
    (define (inside at)
      (define inner (resolved (list-ref parts at)))
      (and inner (datum->syntax spec (list-set parts at inner) spec)))
    (cond
      [(or (string? datum) (eq? (head spec) 'file))
       (define path (load-sibling! (if (string? datum) datum (second datum))))
       (and path (datum->syntax spec path spec))]
      [(memq (head spec) '(only-in except-in rename-in only all-except rename)) (inside 1)]
      [(memq (head spec) '(prefix-in prefix)) (inside 2)]
      [else (and (available? datum) spec)]))
  (define (kept spec)
    (define found (resolved spec))
    (unless found
      (note! "~a requires ~s, which cannot be had here." place (syntax->datum spec)))
    found)
  (define parts (syntax->list form))
  (datum->syntax form (cons (first parts) (filter-map kept (rest parts))) form))

;; Libraries that open windows need a display, and only tests use them.
(define (available? library)
  (or (not (symbol? library))
      (and (not (named? #rx"(^|/)gui($|/)" library))
           (with-handlers ([exn:fail? (lambda (_) #f)])
             (module-declared? library #t)))))
