;;; test.el --- Emacs with Eglot, set up by the lines in docs/editors.md  -*- lexical-binding: t -*-

(package-initialize)
(require 'ert)

(with-temp-buffer
  (insert-file-contents (expand-file-name "../../docs/editors.md" (file-name-directory load-file-name)))
  (search-forward "```elisp\n")
  (eval-region (point) (progn (search-forward "```") (match-beginning 0))))

(require 'eglot)

(defconst while-test-patience (string-to-number (or (getenv "PATIENCE_SECONDS") "60"))
  "Only a failing test waits this many seconds.")

(defun while-test-eventually (check)
  "Return the first value of CHECK that is not nil."
  (let ((deadline (+ (float-time) while-test-patience)))
    (while (and (not (funcall check)) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (should (funcall check))))

(defun while-test-findings ()
  "The texts that have a finding."
  ;; Without a user, Emacs is never idle, so the timers that do this never run.
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (mapcar (lambda (finding)
            (buffer-substring-no-properties (flymake-diagnostic-beg finding) (flymake-diagnostic-end finding)))
          (flymake-diagnostics)))

(defmacro while-test-with-program (text &rest body)
  "Run BODY in a file that holds TEXT, after \\[eglot]."
  (declare (indent 1))
  `(let ((eglot-sync-connect while-test-patience)
         (coding-system-for-write 'utf-8)
         (file (expand-file-name "program.while" (make-temp-file (expand-file-name "~/course") t))))
     (write-region ,text nil file)
     (with-current-buffer (find-file file)
       (call-interactively #'eglot)
       (unwind-protect (progn ,@body)
         (eglot-shutdown (eglot-current-server) nil while-test-patience)))))

(ert-deftest while-findings-follow-edits ()
  (while-test-with-program "x := a+b;\ny := a+b"
    (while-test-eventually (lambda () (equal (while-test-findings) '("a+b"))))
    (goto-char (point-max))
    (insert ";\nz := a*b; w := a*b")
    (while-test-eventually (lambda () (equal (sort (while-test-findings) #'string<) '("a*b" "a+b"))))))

(ert-deftest while-hover-has-the-available-expressions ()
  (while-test-with-program "x := a+b;\nskip"
    (search-forward "ski")
    (let (shown)
      (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
      (should (string-match-p "Available expressions.*a\\+b" (while-test-eventually (lambda () shown)))))))

(ert-deftest while-quick-fix-lands-after-wide-characters ()
  (while-test-with-program "größe := a+b; /* 😀 */ y := a+b"
    (while-test-eventually (lambda () (equal (while-test-findings) '("a+b"))))
    (goto-char (1- (point-max)))
    (let ((eglot-confirm-server-initiated-edits nil)
          (last-nonmenu-event t)
          (completing-read-function
           (lambda (_prompt actions &rest _) (car (all-completions "Replace a+b with größe" actions)))))
      (eglot-code-actions (point) (point) nil t))
    (while-test-eventually (lambda () (equal (buffer-string) "größe := a+b; /* 😀 */ y := größe")))))
