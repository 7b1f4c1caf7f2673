package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// usage is what a piece of work cost.
type usage struct {
	elapsed time.Duration
	peak    int64 // resident bytes; zero where the system does not say
}

// watchMemory follows a process until the function that it returns is called for the peak.
// The peak that wait reports will not do, since on Linux it starts from the parent's.
func watchMemory(pid int) (peak func() int64) {
	stop, result := make(chan struct{}), make(chan int64)
	go func() {
		var highest int64
		for tick := time.Tick(10 * time.Millisecond); ; {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
			var kilobytes int64
			if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
				_, _ = fmt.Sscan(rest, &kilobytes)
			}
			highest = max(highest, kilobytes<<10)
			select {
			case <-stop:
				result <- highest
				return
			case <-tick:
			}
		}
	}()
	return func() int64 { close(stop); return <-result }
}

// binary builds the striate command, once.
func (b *bench) binary() (string, error) {
	path := filepath.Join(b.cache, "striate")
	if !b.built {
		build := exec.Command("go", "build", "-o", path, ".")
		build.Dir, build.Stderr, build.Env = filepath.Dir(b.root), b.log, append(os.Environ(), "CGO_ENABLED=0")
		if err := build.Run(); err != nil {
			return "", fmt.Errorf("building striate: %w", err)
		}
		b.built = true
	}
	return path, nil
}

// command runs a fresh striate in a folder, and returns its output.
func (b *bench) command(limit time.Duration, dir string, args ...string) ([]byte, usage, error) {
	path, err := b.binary()
	if err != nil {
		return nil, usage{}, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	process := exec.CommandContext(ctx, path, args...)
	process.Dir, process.Stdout, process.Stderr = dir, &stdout, &stderr
	start := time.Now()
	if err := process.Start(); err != nil {
		return nil, usage{}, err
	}
	peak := watchMemory(process.Process.Pid)
	err = process.Wait()
	used := usage{time.Since(start), peak()}
	if err != nil {
		return nil, used, orTooSlow(ctx, fmt.Errorf("%w: %s", err, bytes.TrimSpace(stderr.Bytes())))
	}
	return stdout.Bytes(), used, nil
}
