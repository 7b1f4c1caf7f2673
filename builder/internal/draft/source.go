package draft

import (
	"striate/engine"
	"striate/internal/lang/check"
	"striate/pattern"
)

// unanswerable returns why the graph's source would refuse the changed pattern. Where it refuses the pattern as it was
// for the same reason, the change is not to blame.
func (d *Draft) unanswerable() error {
	refusal := func(r *check.Report) error { return engine.Refusal(d.Base.Source, pattern.Checked(check.Seal(r))) }
	after := refusal(d.Report)
	if after == nil {
		return nil
	}
	if before := refusal(d.Base.Report); before != nil && before.Error() == after.Error() {
		return nil
	}
	return after
}
