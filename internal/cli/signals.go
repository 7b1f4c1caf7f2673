package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"striate/internal/cli/command"
)

// grace is how long a command has to end by itself after a signal. One that waits on a pipe never would.
const grace = 3 * time.Second

// untilSignalled returns a context that a signal ends, with the exit code that shells expect as its cause.
func untilSignalled() context.Context {
	ctx, stop := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		received, _ := (<-signals).(syscall.Signal)
		cause := &command.ExitError{Code: 128 + int(received), Message: "stopped before it finished"}
		stop(cause)
		select {
		case <-signals:
		case <-time.After(grace):
		}
		os.Exit(cause.Code)
	}()
	return ctx
}
