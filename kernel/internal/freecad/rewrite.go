package freecad

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// rewriter turns one of FreeCAD's expressions into a formula. Names, numbers and calls change, and brackets are
// added where operators bind differently. The first error sticks.
type rewriter struct {
	*translator
	owner *item
	rest  string
	depth int
	err   error
}

// The limits of one expression.
const (
	maxExpression = 4096
	maxBrackets   = 40
	maxRange      = 200
)

var errTooLong = fmt.Errorf("it comes to more than %d characters", maxExpression)

const namePattern = `(?:<<.*?>>|[\pL_][\pL\pN_@]*)`

var (
	numberToken = regexp.MustCompile(`^(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?`)
	unitToken   = regexp.MustCompile(`^\s*(?:(?:mm|cm|dm|um|m|in|ft|thou|mil|deg|rad)\b|µm|[°"'])`)
	pathToken   = regexp.MustCompile(`^\.?` + namePattern + `(?:[.#]` + namePattern + `|\[[^\]]*\])*`)
	nameToken   = regexp.MustCompile(`^` + namePattern)
	rangeToken  = regexp.MustCompile(`^\s*([A-Z])([0-9]{1,5})\s*:\s*([A-Z])([0-9]{1,5})\s*`)
	signToken   = regexp.MustCompile(`^(?:[<>=!]=|[-+<>?:])`)

	endsInNumber = regexp.MustCompile(`(?:^|[ -])[0-9.]+$`)
	hasUnit      = regexp.MustCompile(`^[0-9.]+(?: \pL+|["'°])$`)
)

func (t *translator) rewrite(owner *item, source string) (string, error) {
	if len(source) > maxExpression {
		return "", errTooLong
	}
	r := rewriter{translator: t, owner: owner, rest: strings.NewReplacer("$", "", "−", "-").Replace(source)}
	formula := r.expression()
	if r.rest != "" {
		r.fail(fmt.Errorf("%.20q is not understood", r.rest))
	}
	return formula, r.err
}

func (r *rewriter) fail(err error) {
	if r.err == nil && err != nil {
		r.err, r.rest = err, ""
	}
}

// take returns the token that comes next, if it is of a kind.
func (r *rewriter) take(kind *regexp.Regexp) string {
	token := kind.FindString(r.rest)
	r.rest = r.rest[len(token):]
	return strings.TrimSpace(token)
}

func (r *rewriter) skip(marks string) bool {
	if r.rest = strings.TrimSpace(r.rest); r.rest == "" || !strings.Contains(marks, r.rest[:1]) {
		return false
	}
	r.rest = strings.TrimSpace(r.rest[1:])
	return true
}

// expression reads up to the end, a separator, or a bracket that it did not open.
func (r *rewriter) expression() string {
	if r.depth++; r.depth > maxBrackets {
		r.fail(fmt.Errorf("it is nested more than %d deep", maxBrackets))
	}
	defer func() { r.depth-- }()
	var formula strings.Builder
	for r.err == nil {
		formula.WriteString(r.product())
		sign := r.take(signToken)
		if sign == "" {
			break
		}
		formula.WriteString(" " + sign + " ")
		if formula.Len() > maxExpression {
			r.fail(errTooLong)
		}
	}
	return formula.String()
}

// product reads factors. FreeCAD's % is one of them, and 3 / 8 in is no fraction there.
func (r *rewriter) product() string {
	formula := r.power()
	for r.err == nil {
		switch {
		case len(formula) > maxExpression:
			r.fail(errTooLong)
		case r.skip("*"):
			formula += " * " + r.power()
		case r.skip("%"):
			formula = r.call("%", []string{formula, r.power()})
		case r.skip("/"):
			divisor := r.power()
			if endsInNumber.MatchString(formula) && hasUnit.MatchString(divisor) {
				divisor = "(" + divisor + ")"
			}
			formula += " / " + divisor
		default:
			return formula
		}
	}
	return formula
}

// power reads from the left, and a sign binds more tightly: -2 ^ 2 is 4.
func (r *rewriter) power() string {
	formula := r.signed()
	for r.err == nil && len(formula) <= maxExpression && r.skip("^") {
		formula = grouped(formula) + " ^ " + r.signed()
	}
	return formula
}

func (r *rewriter) signed() (signs string) {
	for {
		if r.skip("-") {
			signs += "-"
		} else if !r.skip("+") {
			return signs + r.operand()
		}
	}
}

// quantity reads the unit after a number, which may be raised to a power or stand in brackets.
func (r *rewriter) quantity(number string) string {
	unit := r.unit()
	switch {
	case unit == "" && strings.HasPrefix(strings.TrimSpace(r.rest), "("):
		return "(" + number + " * " + r.operand() + ")"
	case unit != "" && r.skip("^"):
		return "(" + number + " * (1" + unit + ") ^ " + r.take(numberToken) + ")"
	}
	return number + unit
}

func (r *rewriter) operand() string {
	if r.skip("(") {
		inner := r.expression()
		if !r.skip(")") {
			r.fail(errors.New("a bracket is not closed"))
		}
		return "(" + inner + ")" + r.unit()
	}
	if number := r.take(numberToken); number != "" {
		return r.quantity(strings.TrimSuffix(strings.ReplaceAll(number, ",", "."), "."))
	}
	path := r.take(pathToken)
	switch {
	case path == "":
		r.fail(fmt.Errorf("%.20q is not understood", r.rest))
		return ""
	case r.skip("("):
		return r.call(path, r.arguments())
	case unitToken.FindString(path) == path:
		return "(1 " + path + ")"
	}
	if constant, ok := map[string]string{"pi": "pi", "e": fmt.Sprint(math.E), "True": "1", "False": "0"}[path]; ok {
		return constant
	}
	return r.read(path)
}

func (r *rewriter) unit() string {
	switch unit := r.take(unitToken); unit {
	case "", "°", `"`, "'":
		return unit
	default:
		return " " + unit
	}
}

// read returns the term for a path such as Length, Pad.Length or <<Sizes>>.width.
func (r *rewriter) read(path string) string {
	if document, inner, found := strings.Cut(path, "#"); found && nameToken.FindString(path) == document {
		r.fail(fmt.Errorf("%.60s is read from another file", inner))
		return ""
	}
	v, first := variable{r.owner, strings.TrimPrefix(path, ".")}, nameToken.FindString(path)
	owner := r.document.Named(first)
	if owner == nil {
		owner = r.document.Labelled(strings.TrimSuffix(strings.TrimPrefix(first, "<<"), ">>"))
	}
	if rest, dotted := strings.CutPrefix(path[len(first):], "."); dotted && owner != nil && first != "" {
		v = variable{r.items[owner], rest}
	}
	v.path = strings.TrimSuffix(strings.TrimPrefix(v.path, "_self."), ".Value")
	term, err := r.term(v)
	r.fail(err)
	if value, _ := r.names.lookup(term); strings.Count(path, ".") > 1 && strings.HasSuffix(path, ".Value") {
		return "(" + term + " / " + written(1, value.Kind) + ")"
	}
	return term
}

func (r *rewriter) arguments() (all []string) {
	for more := true; more; more = r.skip(",;") {
		if cells := rangeToken.FindStringSubmatch(r.rest); cells != nil {
			r.rest, all = r.rest[len(cells[0]):], append(all, r.cells(cells[1:])...)
		} else {
			all = append(all, r.expression())
		}
	}
	if !r.skip(")") || len(all) == 0 {
		r.fail(errors.New("a call is not closed, or has no values"))
	}
	return all
}

// cells returns the terms of those cells of a range that hold numbers, given its first and last column and row.
func (r *rewriter) cells(corners []string) (terms []string) {
	top, _ := strconv.Atoi(corners[1]) // at most five digits
	bottom, _ := strconv.Atoi(corners[3])
	for column := corners[0][0]; column <= corners[2][0]; column++ {
		for row := top; row <= min(bottom, top+maxRange); row++ {
			if term, err := r.term(variable{r.owner, fmt.Sprintf("%c%d", column, row)}); err == nil {
				terms = append(terms, term)
			}
		}
	}
	return terms
}

// call spells out the functions that formulas lack.
func (r *rewriter) call(name string, values []string) string {
	if r.err != nil {
		return ""
	}
	if len(strings.Join(values, "")) > maxExpression {
		r.fail(errTooLong)
		return ""
	}
	first, last := grouped(values[0]), grouped(values[len(values)-1])
	switch name {
	case "min", "max", "hypot":
		if len(values) == 1 {
			return first
		}
		half := len(values) / 2
		if len(values) > 2 {
			values = []string{r.call(name, values[:half]), r.call(name, values[half:])}
		}
	case "sum":
		return "(" + sum(values...) + ")"
	case "average":
		return fmt.Sprintf("((%s) / %d)", sum(values...), len(values))
	case "count":
		return strconv.Itoa(len(values))
	case "pow":
		return fmt.Sprintf("(%s ^ %s)", first, last)
	case "exp":
		return fmt.Sprintf("(%v ^ %s)", math.E, first)
	case "sinh", "cosh":
		sign := map[string]string{"sinh": "-", "cosh": "+"}[name]
		return fmt.Sprintf("((%[1]v ^ %[2]s %[3]s %[1]v ^ -%[2]s) / 2)", math.E, first, sign)
	case "cbrt":
		return fmt.Sprintf("(%s ^ (1 / 3))", first)
	case "cath":
		for i, value := range values {
			values[i] = grouped(value) + " ^ 2"
		}
		return "sqrt(" + strings.Join(values, " - ") + ")"
	case "trunc":
		return fmt.Sprintf("(%[1]s < 0 ? ceil(%[1]s) : floor(%[1]s))", first)
	case "mod": // it has the sign of the first, and % that of the second
		return fmt.Sprintf("(%s - %s * %s)", first, last, r.call("trunc", []string{first + " / " + last}))
	case "%":
		return fmt.Sprintf("(%[1]s - %[2]s * floor(%[1]s / %[2]s))", first, last)
	case "href", "hiddenref":
		return first
	}
	return name + "(" + strings.Join(values, "; ") + ")"
}
