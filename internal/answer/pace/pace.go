// Package pace fits the time that is given to work which nobody asked for to the source that does it.
package pace

import (
	"time"

	"striate/engine"
)

// Budget returns how long to give a count that a graph in this process would get that long for.
func Budget(source engine.Source, local time.Duration) time.Duration {
	if source.Catalog().Remote {
		return 5 * local
	}
	return local
}
