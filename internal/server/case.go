package server

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/report"
	"striate/internal/cases/runs"
	"striate/internal/cli/command"
	"striate/internal/sessionapi"
)

// caseCommands returns the commands that follow a room's name, or nil if the words are no such command.
// They come second because a first word would take a name that some room may have.
func (v *visit) caseCommands(words []string) *cobra.Command {
	if len(words) < 2 || sessionapi.CheckRoomName(words[0]) != nil {
		return nil
	}
	room := words[0]
	var news command.News
	rows := command.Count(report.DefaultRows)
	refresh := &cobra.Command{
		Use: "refresh", Short: "Read the sources again, run every question, and say what is new", Args: command.Args(),
		RunE: func(cmd *cobra.Command, _ []string) error { return v.refresh(cmd, room, news) },
	}
	news.Bind(refresh)
	whole := &cobra.Command{
		Use: "report", Short: "Print the room's case as one HTML file", Args: command.Args(),
		RunE: func(cmd *cobra.Command, _ []string) error { return v.report(cmd, room, int64(rows)) },
	}
	whole.Flags().Var(&rows, "limit", "list at most this many rows of each answer, and say if there are more")
	root := &cobra.Command{
		Use: "ssh", Annotations: map[string]string{cobra.CommandDisplayNameAnnotation: "ssh HOST " + room},
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.AddCommand(refresh, whole)
	if !slices.Contains([]string{refresh.Name(), whole.Name(), "help"}, words[1]) {
		return nil
	}
	return root
}

// refresh enters the room, so that those who are in it see what it does.
func (v *visit) refresh(cmd *cobra.Command, room string, news command.News) (err error) {
	if _, err := v.server.rooms.Read(room); err != nil {
		return err
	}
	session, err := v.server.rooms.Join(room, v.person)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, session.Close()) }()
	if err := session.Reload(cmd.Context()); err != nil {
		return err
	}
	if err := session.Exported("what is new"); err != nil {
		return err
	}
	var said bytes.Buffer // a reader that stalls must not hold up the room's next run
	results, err := session.Ask(cmd.Context(), runs.Asking{Tell: func(results []runs.Result) error {
		return news.Write(&said, results, session.State().Opened().Graph)
	}})
	if err == nil {
		err = v.send(cmd, said.Bytes())
	}
	return cmp.Or(err, command.NewsError(results))
}

func (v *visit) report(cmd *cobra.Command, room string, rows int64) error {
	c, err := v.openCase(cmd.Context(), room)
	if err != nil {
		return err
	}
	event := sessionapi.Event{Who: v.person, Action: "exported", Room: room, Detail: "the case report"}
	if err := v.server.rooms.Log(event); err != nil {
		return err
	}
	work := func(ctx context.Context, do func(context.Context, engine.Options) error) error {
		return v.server.rooms.Work(ctx, v.person, do)
	}
	options := report.Options{Name: room, By: v.person.Name, Rows: min(rows, mostReportRows), Work: work}
	made, err := report.Make(cmd.Context(), c, options)
	if err != nil {
		return err
	}
	return cmp.Or(v.send(cmd, made.HTML), made.Failures)
}

// mostReportRows bounds each answer in a guest's report, which is made in memory.
const mostReportRows = 10_000

// openCase counts as a run, since it may merge entities and take measures.
func (v *visit) openCase(ctx context.Context, room string) (c sessionapi.Case, err error) {
	err = v.server.rooms.Work(ctx, v.person, func(ctx context.Context, _ engine.Options) error {
		c, err = v.server.rooms.Case(ctx, room)
		return err
	})
	return c, err
}

// send counts output that was made whole against the person's backlog.
func (v *visit) send(cmd *cobra.Command, data []byte) error {
	unread, queue := v.newQueue()
	if unread.full() {
		return errBacklog
	}
	_, err := queuedWriter{cmd.Context(), queue, cmd.OutOrStdout()}.Write(data)
	return cmp.Or(err, queue.flush())
}
