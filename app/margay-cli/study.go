package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/document"
)

type studyReport struct {
	Part       string            `json:"part"`
	Material   string            `json:"material"`
	Valid      bool              `json:"valid"`
	Error      string            `json:"error,omitempty"`
	Parameters []parameterReport `json:"parameters"`
	Conditions []itemReport      `json:"conditions"`
	*staticsReport
	Frequencies []float64 `json:"frequencies,omitempty"`
	Notes       []string  `json:"notes"`

	readings []analysis.Reading
}

type staticsReport struct {
	MaxStress          float64    `json:"max_stress"`
	MaxStressAt        [3]float64 `json:"max_stress_at"`
	Singular           bool       `json:"singular"`
	SoundStress        float64    `json:"sound_stress"`
	MaxDisplacement    float64    `json:"max_displacement"`
	SafetyFactor       float64    `json:"safety_factor,omitempty"`
	Reaction           [3]float64 `json:"reaction"`
	Settled            bool       `json:"settled"`
	StressChange       float64    `json:"stress_change"`
	DisplacementChange float64    `json:"displacement_change"`
	Nodes              int        `json:"nodes"`
}

func (s *Source) prepare(c *console, study *analysis.Study) (*analysis.Setup, error) {
	setup, err := analysis.Prepare(c.ctx, study, nil, nil)
	if err != nil || len(s.Set) == 0 {
		return setup, err
	}
	study, err = setup.Override(s.changes())
	if err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return analysis.Prepare(c.ctx, study, nil, setup)
}

func (s *Source) solveStudy(c *console, setup *analysis.Setup) (analysis.Result, error) {
	defer c.wipeProgress()
	result, err := setup.Solve(c.watching("solving"), analysis.Options{})
	if err != nil || !s.Further {
		return result, err
	}
	return result.Further(c.watching("refining"), nil)
}

// reportStudy reports even where the study cannot be solved, and then fails too.
func (i *infoCommand) reportStudy(c *console, study *analysis.Study) error {
	setup, err := i.prepare(c, study)
	if err != nil {
		return err
	}
	result, failure := i.solveStudy(c, setup)
	r := studyReport{
		Part: study.Source().Title(), Material: study.Material().Title(), Valid: failure == nil,
		Error: message(failure), Parameters: describeParameters(setup.Study.Parameters(), setup.Lookup()),
		Conditions: []itemReport{}, Notes: []string{},
	}
	for _, a := range setup.Conditions {
		item := itemReport{ID: int(a.ID), Name: a.Name, Type: string(a.Kind), State: "ok", Error: message(a.Err)}
		reading := analysis.Reading{Label: a.Name, Value: cmp.Or(item.Error, a.Summary(study.Units()))}
		if a.Err != nil {
			item.State = "failed"
		}
		r.Conditions, r.readings = append(r.Conditions, item), append(r.readings, reading)
	}
	r.add(result)
	return cmp.Or(i.print(c, r), failure)
}

func (r *studyReport) add(result analysis.Result) {
	if s := result.Statics; s != nil {
		r.staticsReport = &staticsReport{
			MaxStress: s.Highest.Stress, MaxStressAt: coordinates(s.Highest.At), Singular: s.Singular,
			SoundStress: s.Sound.Stress, MaxDisplacement: s.MaxDisplacement, Reaction: coordinates(s.Reaction),
			SafetyFactor: result.Setup.Study.Material().SafetyFactor(s.Highest.Stress), Nodes: s.Nodes,
			Settled: s.Settled, StressChange: s.StressChange, DisplacementChange: s.DisplacementChange,
		}
		r.readings = append(r.readings, result.Readings()...)
		for _, reaction := range result.ReactionReadings() {
			reaction.Label = "Reaction: " + reaction.Label
			r.readings = append(r.readings, reaction)
		}
		r.Notes = append(r.Notes, result.Verdict().Text)
		for _, remark := range result.Remarks() {
			r.Notes = append(r.Notes, remark.Text)
		}
	}
	if v := result.Vibrations; v != nil {
		r.Frequencies, r.readings = v.Frequencies, append(r.readings, v.Readings()...)
		r.Notes = append(r.Notes, v.Remark().Text)
	}
}

func (r studyReport) write(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "Part\t%s\nMaterial\t%s\n", r.Part, r.Material)
	for _, reading := range r.readings {
		fmt.Fprintf(w, "%s\t%s\n", reading.Label, reading.Value)
	}
	writeParameters(w, r.Parameters)
	for _, note := range r.Notes {
		fmt.Fprintf(w, "\n%s\n", note)
	}
	return w.Flush()
}

func (e *exportCommand) writeStudy(c *console, study *analysis.Study) error {
	if e.Body != nil || e.WithParts || e.SheetOptions != (SheetOptions{}) {
		return errors.New("a study is written whole, and so takes no --body, --with-parts or option of a sheet")
	}
	setup, err := e.prepare(c, study)
	if err != nil {
		return err
	}
	if isDocument(e.Out) {
		return document.Save(e.Out, setup.Study)
	}
	if err := analysis.CheckExport(e.Out); err != nil {
		return err
	}
	result, err := e.solveStudy(c, setup)
	if err != nil {
		return err
	}
	return result.Export(e.Out)
}
