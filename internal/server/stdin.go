package server

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"striate/internal/cli/command"
	"striate/pattern"
)

// terminalPause ends the input of a client with a terminal, where no end of file may ever come.
const terminalPause = time.Second

// readPattern reads the pattern that a client sends on stdin.
func (v *visit) readPattern(ctx context.Context) (pattern.File, error) {
	pause := v.server.config.Idle
	if v.terminal {
		pause = terminalPause
	}
	data, paused, err := readUntilPause(ctx, io.LimitReader(v.session, maxInput+1), pause)
	switch empty := len(bytes.TrimSpace(data)) == 0; {
	case err != nil:
		return pattern.File{}, err
	case len(data) > maxInput:
		return pattern.File{}, errInputTooLarge
	case empty && v.terminal:
		return pattern.File{}, command.Usagef("run reads a pattern on stdin, without -t: ssh HOST run < pattern.json")
	case paused && !v.terminal:
		return pattern.File{}, errors.New("no pattern arrived on stdin")
	case empty:
		return pattern.File{}, command.Usagef("run reads a pattern on stdin: ssh HOST run < pattern.json")
	}
	return pattern.Decode(data)
}

// readUntilPause reads to the end, or until nothing has come for that long.
func readUntilPause(ctx context.Context, from io.Reader, pause time.Duration) (data []byte, paused bool, err error) {
	type read struct {
		data []byte
		err  error
	}
	for {
		next := make(chan read, 1)
		go func() { // if it is left waiting, it ends with the channel
			buffer := make([]byte, 32<<10)
			n, err := from.Read(buffer)
			next <- read{buffer[:n], err}
		}()
		select {
		case got := <-next:
			data = append(data, got.data...)
			if errors.Is(got.err, io.EOF) {
				return data, false, nil
			}
			if got.err != nil {
				return nil, false, got.err
			}
		case <-time.After(pause):
			return data, true, nil
		case <-ctx.Done():
			return nil, false, ctx.Err()
		}
	}
}
