package draft

import (
	"striate/internal/engineapi"
)

// unanswerable returns why the graph's source would refuse the changed pattern. Where it refuses the pattern as it was
// for the same reason, the change is not to blame.
func (d *Draft) unanswerable() error {
	after := engineapi.Refusal(d.Base.Source, d.Report)
	if after == nil {
		return nil
	}
	if before := engineapi.Refusal(d.Base.Source, d.Base.Report); before != nil && before.Error() == after.Error() {
		return nil
	}
	return after
}
