package engine

import (
	"context"
	"errors"

	"striate/pattern"
)

func (s *cluster) Match(context.Context, pattern.Checked, Options) (Answer, error) {
	return nil, errors.New("patterns are not matched on a cluster")
}
