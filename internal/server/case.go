package server

import (
	"bytes"
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/report"
	"striate/internal/cases/runs"
	"striate/internal/cli/command"
	"striate/internal/sessionapi"
)

func (v *visit) refreshCommand() *cobra.Command {
	var news command.News
	cmd := &cobra.Command{
		Use: "refresh ROOM", Short: "Read the sources again, and say what is new in a room's case",
		Args: command.Args("ROOM"),
		RunE: func(cmd *cobra.Command, args []string) error { return v.refresh(cmd, args[0], news) },
	}
	news.Bind(cmd)
	return cmd
}

func (v *visit) reportCommand() *cobra.Command {
	rows := command.Count(report.DefaultRows)
	cmd := &cobra.Command{
		Use: "report ROOM", Short: "Print a room's case as one HTML file", Args: command.Args("ROOM"),
		RunE: func(cmd *cobra.Command, args []string) error { return v.report(cmd, args[0], int64(rows)) },
	}
	cmd.Flags().Var(&rows, "limit", "list at most this many rows of each answer, and say if there are more")
	return cmd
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
	file, err := v.server.rooms.Read(room)
	if err != nil {
		return err
	}
	options := report.Options{
		Name: room, By: v.person.Name, Notes: file.Notes, Rows: min(rows, mostReportRows), Work: work,
	}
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
