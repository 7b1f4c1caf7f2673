//go:build unix

package cli_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	ossignal "os/signal"
	"strings"
	"syscall"
	"testing"

	"striate/internal/testkit/notation"
)

// startLongRun returns once an answer of billions of rows has begun to arrive.
func startLongRun(t *testing.T) (cmd *exec.Cmd, stdout io.ReadCloser, stderr *strings.Builder) {
	cmd, stderr = exec.CommandContext(t.Context(), "striate", "run", "--format", "csv", "-"), &strings.Builder{}
	chain := "(A:Person) -subject-> (B) <-subject- (C) -subject-> (D) <-subject- (E) -subject-> (F) <-subject- (G)"
	cmd.Stdin, cmd.Stderr = bytes.NewReader(notation.WriteJSON(notation.Must(chain))), stderr
	stdout, err := cmd.StdoutPipe()
	err = errors.Join(err, cmd.Start())
	if err == nil {
		_, err = io.ReadFull(stdout, make([]byte, 100))
	}
	if err != nil {
		_ = cmd.Wait()
		t.Fatal(err, stderr)
	}
	return cmd, stdout, stderr
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	cmd, stdout, stderr := startLongRun(t)
	stdout.Close()
	_ = cmd.Wait()
	status, _ := cmd.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != syscall.SIGPIPE || stderr.Len() > 0 {
		t.Errorf("%v, and said %q", cmd.ProcessState, stderr)
	}
}

func TestSignalEndsARunAndMarksItsOutput(t *testing.T) {
	for signal, code := range map[os.Signal]int{os.Interrupt: 130, syscall.SIGTERM: 143} {
		t.Run(signal.String(), func(t *testing.T) {
			if ossignal.Ignored(signal) {
				t.Skip("skipped: the tests were started with this signal ignored")
			}
			cmd, stdout, stderr := startLongRun(t)
			if err := cmd.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			rest, _ := io.ReadAll(stdout)
			_ = cmd.Wait()
			end := strings.ToLower(string(rest[max(0, len(rest)-200):]))
			saysSo := stderr.String() == "striate: stopped before it finished\n"
			if cmd.ProcessState.ExitCode() != code || !saysSo || !strings.Contains(end, "incomplete") {
				t.Errorf("%v, said %q, and ended with %q", cmd.ProcessState, stderr, end)
			}
		})
	}
}
