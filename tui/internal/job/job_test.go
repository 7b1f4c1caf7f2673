package job

import (
	"context"
	"testing"
	"time"
)

func TestOnlyTheNewestOutcomeArrives(t *testing.T) {
	runner, got := NewRunner(t.Context()), ""
	var j Job
	runner.After(&j, 0, func() { got += "old" })
	late := runner.Flush()()
	runner.After(&j, 0, func() { got += "new" })
	if !runner.Finish(late) || !j.Running() {
		t.Error("a late outcome must be taken, and must leave the new job running")
	}
	runner.Finish(runner.Flush()())
	if got != "new" || j.Running() {
		t.Errorf("finished %q, running %v", got, j.Running())
	}
}

func TestAnotherRunnersOutcomeIsLeftAlone(t *testing.T) {
	own, other := NewRunner(t.Context()), NewRunner(t.Context())
	var j Job
	own.After(&j, 0, nil)
	if other.Finish(own.Flush()()) || !j.Running() {
		t.Error("the other runner finished the job")
	}
}

func TestClosingSkipsDelayedWork(t *testing.T) {
	runner := NewRunner(t.Context())
	runner.StartAfter(new(Job), time.Hour, func(context.Context) func() {
		t.Error("the work was begun")
		return nil
	})
	runner.Close()
	if msg := runner.Flush()(); msg != nil {
		t.Errorf("got %v", msg)
	}
}
