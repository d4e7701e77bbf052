#lang racket/base

;; Rewrites `require` and `lazy-require` so that they name the submission's compiled modules, and
;; nothing that is absent.

(require racket/list
         "forms.rkt"
         "runtime.rkt")

(provide with-siblings
         lazy-definitions)

;; `load-sibling!` takes a file's name as it is written, and gives a module path or #f.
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
      (note-absent-library! place (syntax->datum spec)))
    found)
  (define parts (syntax->list form))
  ;; Its only use is replaced, and it is slow to load.
  (define specs (filter-not (lambda (spec) (eq? (syntax-e spec) 'racket/lazy-require)) (rest parts)))
  (datum->syntax form (cons (first parts) (filter-map kept specs)) form))

;; Libraries that open windows need a display, and only tests use them.
(define (available? library)
  (or (not (module-path? library))
      (and (pair? library) (memq (car library) '(quote submod)))
      (and (not (named? #rx"(^|/)gui($|/)" library))
           (not (and (pair? library) (eq? (car library) 'planet)))
           (with-handlers ([exn:fail? (lambda (_) #f)])
             (module-declared? library #t)))))

;; `load-later!` is like `load-sibling!`, but loads the file after those that have been begun.
(define (lazy-definitions form place load-later!)
  (for*/list ([clause (in-list (rest (syntax->list form)))]
              [written (in-value (first (syntax->datum clause)))]
              [path (in-value (if (string? written) (load-later! written) written))]
              [entry (in-list (syntax->list (second (syntax->list clause))))])
    (unless path
      (note-absent-library! place written))
    (define names (or (syntax->list entry) (list entry)))
    `(denota:define-lazily ,(last names) ,path ,(first names))))
