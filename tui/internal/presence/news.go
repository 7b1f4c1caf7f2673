package presence

import (
	"slices"
	"strings"
	"time"

	"striate/internal/sessionapi"
)

const (
	together  = 3 * time.Second // changes that are this close are told in one notice
	mostNamed = 3
)

// News tells a viewer what others have done. Its zero value has told nothing.
type News struct {
	told int // the number of the newest that was shown
	read int // and of the newest that was on show at the viewer's last key
}

// Read notes that the viewer has moved on from what they were told.
func (n *News) Read() { n.read = n.told }

// Tell returns the newest change that is not the viewer's own, with those that came just before it, which there was
// no time to read. It is empty if there is nothing new.
func (n *News) Tell(all []sessionapi.News, viewer sessionapi.Viewer) string {
	var fresh []sessionapi.News
	for _, news := range slices.Backward(all) {
		isOld := news.Number <= n.told && (fresh == nil || fresh[0].Time.Sub(news.Time) > together)
		if isOld || news.Number <= n.read {
			break
		}
		if news.Viewer != viewer.ID {
			fresh = append(fresh, news)
		}
	}
	if fresh == nil {
		return ""
	}
	n.told = fresh[0].Number
	var earlier []string
	for _, news := range fresh[1:min(len(fresh), mostNamed)] {
		earlier = append(earlier, news.Credit())
	}
	if len(fresh) > mostNamed {
		earlier = append(earlier, "and more")
	}
	if earlier == nil {
		return fresh[0].Credit()
	}
	return fresh[0].Credit() + "; before that, " + strings.Join(earlier, "; ")
}

// Skip passes over all that has happened so far.
func (n *News) Skip(all []sessionapi.News) {
	if len(all) > 0 {
		n.told = all[len(all)-1].Number
	}
	n.Read()
}
