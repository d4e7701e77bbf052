#lang racket/base

;; Runs a student's code so that nothing it does ends the process, since starting Racket again
;; takes seconds. The grader's own limits stand behind these.

(require racket/contract/base)

(provide (struct-out finished)
         (struct-out failed)
         (struct-out stopped)
         exn:lacking?
         (contract-out [lack (-> string? any/c ... none/c)]
                       [run-guarded (-> real? (-> any) (or/c finished? failed? stopped?))]
                       [describe (-> (or/c failed? stopped?) string?)]))

(struct finished (value))
(struct failed (cause))
(struct stopped (reason))

;; The submission cannot read a program, which is never the failure that a case expects.
(struct exn:lacking exn:fail ())

(define (lack template . values)
  (raise (exn:lacking (apply format template values) (current-continuation-marks))))

(define MOST-BYTES (* 512 1024 1024))
(define MOST-PRINTED 1000)
(define LONGEST-MESSAGE 1000)

;; Gives a `finished`, a `failed` or a `stopped`. The time is the processor's, so that a busy
;; machine changes no answer.
(define (run-guarded seconds thunk)
  (define outcome (stopped "the end of its thread"))
  (define custodian (make-custodian))
  (define (end! how)
    (set! outcome how)
    (custodian-shutdown-all custodian))
  (define (work)
    (with-handlers ([(lambda (_) #t) (lambda (cause) (end! (failed cause)))])
      (end! (finished (call-with-values thunk (lambda all (if (null? all) (void) (car all))))))))
  (define printer (brief-port (current-output-port)))
  (define keyboard (tripwire-port (lambda () (end! (stopped "a wait for input")))))
  (define worker
    (parameterize ([current-custodian custodian]
                   [current-output-port printer]
                   [current-error-port printer]
                   [current-input-port keyboard]
                   [exit-handler (lambda (_) (end! (failed "it calls exit")))])
      (thread work)))
  (watch worker seconds (lambda (reason) (end! (stopped reason))))
  outcome)

(define (watch worker seconds stop!)
  (define deadline (+ (own-milliseconds) (* 1000 seconds)))
  (define bound (+ (current-memory-use) MOST-BYTES))
  (let wait ()
    (cond
      [(sync/timeout 0.01 worker) (void)]
      [(> (own-milliseconds) deadline) (stop! "too much time")]
      [(> (current-memory-use) bound) (stop! "too much memory") (collect-garbage)]
      [else (wait)])))

;; A collection may be the doing of all the programs before this one.
(define (own-milliseconds)
  (- (current-process-milliseconds) (current-gc-milliseconds)))

;; A read-eval loop that met the end of its input might never stop.
(define (tripwire-port on-read)
  (make-input-port 'stdin (lambda (_) (on-read) eof) #f void))

;; Passes on the start of what is printed. Tracing that was left switched on is no flood.
(define (brief-port port)
  (define room MOST-PRINTED)
  (define (write-some bytes start end _non-blocking? _breakable?)
    (define kept (min room (- end start)))
    (when (positive? kept)
      (set! room (- room kept))
      (write-bytes bytes port start (+ start kept))
      (flush-output port))
    (- end start))
  (make-output-port 'stdout always-evt write-some void))

;; Why an outcome is not `finished`.
(define (describe outcome)
  (define cause (if (stopped? outcome) (stopped-reason outcome) (failed-cause outcome)))
  (define text
    (cond
      [(exn? cause) (exn-message cause)]
      [(string? cause) cause]
      [else (format "it raises ~e" cause)]))
  (substring text 0 (min (string-length text) LONGEST-MESSAGE)))
