package script

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/margay-cad/margay/kernel/analysis"
)

func answeringMethods() studyMethods {
	return studyMethods{
		"solve": func(l *lua.LState, s *specimen) lua.LValue {
			given := optionsAt(l, 2, "passes", "further")
			options := analysis.Options{Passes: max(0, int(given.number("passes", 0)))}
			if options.Passes == 0 {
				options.Earlier = s.result
			}
			result, err := s.use(l, s.study).Solve(s.binding.ctx, options)
			check(l, err)
			if given.flag("further") {
				result, err = result.Further(s.binding.ctx, nil)
				check(l, err)
			}
			if options.Passes == 0 {
				s.result = result
			}
			return resultRecord(l, result)
		},
		"modes": func(l *lua.LState, s *specimen) lua.LValue {
			vibrations, err := s.use(l, s.study).Vibrations(s.binding.ctx, modesAt(l, 2, 1))
			check(l, err)
			return frequencies(l, vibrations)
		},
	}
}

func frequencies(l *lua.LState, v *analysis.Vibrations) *lua.LTable {
	table := tableOf(l, v.Frequencies, func(hertz float64) lua.LValue { return lua.LNumber(hertz) })
	table.RawSetString("settled", lua.LBool(v.Settled))
	table.RawSetString("change", lua.LNumber(v.Change))
	return table
}

func resultRecord(l *lua.LState, r analysis.Result) lua.LValue {
	fields := []field{{"export", l.NewFunction(func(l *lua.LState) int {
		check(l, r.Export(l.CheckString(2)))
		return 0
	})}}
	if r.Vibrations != nil {
		fields = append(fields, field{"frequencies", frequencies(l, r.Vibrations)})
	}
	if r.Statics != nil {
		fields = slices.Concat(fields, staticFields(l, r), probeFields(l, r.Statics))
	}
	return record(l, fields...)
}

func staticFields(l *lua.LState, r analysis.Result) []field {
	s, factor, reactions := r.Statics, lua.LNil, l.NewTable()
	if m := r.Setup.Study.Material(); m.Yield > 0 {
		factor = lua.LNumber(m.SafetyFactor(s.Highest.Stress))
	}
	for i, support := range r.Setup.Supports() {
		reactions.Append(record(l, field{"name", lua.LString(support.Name)},
			field{"force", position(l, s.Reactions[i].Force)}, field{"moment", position(l, s.Reactions[i].Moment)}))
	}
	notes := tableOf(l, append([]analysis.Remark{r.Verdict()}, r.Remarks()...), func(r analysis.Remark) lua.LValue {
		return lua.LString(r.Text)
	})
	return []field{
		{"max_stress", lua.LNumber(s.Highest.Stress)}, {"max_stress_at", position(l, s.Highest.At)},
		{"singular", lua.LBool(s.Singular)}, {"sound_stress", lua.LNumber(s.Sound.Stress)},
		{"max_displacement", lua.LNumber(s.MaxDisplacement)}, {"safety_factor", factor},
		{"reaction", position(l, s.Reaction)}, {"reactions", reactions},
		{"settled", lua.LBool(s.Settled)}, {"stress_change", lua.LNumber(s.StressChange)},
		{"displacement_change", lua.LNumber(s.DisplacementChange)},
		{"passes", lua.LNumber(s.Passes)}, {"nodes", lua.LNumber(s.Nodes)}, {"notes", notes},
	}
}

func probeFields(l *lua.LState, s *analysis.Statics) []field {
	displacement := func(l *lua.LState) int {
		u, _, err := s.At(xyz(l, 2))
		check(l, err)
		return results(l, lua.LNumber(u.X), lua.LNumber(u.Y), lua.LNumber(u.Z))
	}
	stress := func(l *lua.LState) int {
		_, tensor, err := s.At(xyz(l, 2))
		check(l, err)
		table := record(l, field{"von_mises", lua.LNumber(tensor.VonMises())})
		for i, name := range []string{"xx", "yy", "zz", "xy", "yz", "zx"} {
			table.RawSetString(name, lua.LNumber(tensor[i]))
		}
		return results(l, table)
	}
	return []field{{"displacement", l.NewFunction(displacement)}, {"stress", l.NewFunction(stress)}}
}
