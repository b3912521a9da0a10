//! `ecc poly`.

use anyhow::{Result, ensure};
use catalogue::expression;
use gf_core::{Field, Gf};
use gf_poly::{EuclidRow, factor_x_n_minus_1, irreducible_polynomials};
use serde_json::{Value, json};

use crate::display::{headed, integers, polynomial as shown};
use crate::{Status, io::print};

type Poly = gf_poly::Poly<Gf<u16>>;

/// Euclid's table grows with the square of this.
const MAX_GCD_DEGREE: usize = 512;
/// The most candidates, Q^degree, that a list is drawn from.
const MAX_CANDIDATES: u64 = 1 << 16;

#[derive(clap::Args)]
pub struct Polynomials {
    #[command(subcommand)]
    job: Job,
    /// The size of the field of the coefficients
    #[arg(long, global = true, value_name = "Q", default_value = "2", value_parser = super::size)]
    field: u32,
    /// The polynomial of that field [default: the least primitive one]
    #[arg(long, global = true, value_name = "P")]
    poly: Option<String>,
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Job {
    /// Split a polynomial into irreducible factors
    Factor {
        /// Such as 1+x+x^3, 'x^3 + a^5 x + 1' or 0xb
        #[arg(value_name = "P", allow_hyphen_values = true)]
        polynomial: String,
    },
    /// Find the greatest common divisor, with Euclid's table
    Gcd {
        #[arg(allow_hyphen_values = true)]
        a: String,
        #[arg(allow_hyphen_values = true)]
        b: String,
    },
    /// List the monic irreducible polynomials of a degree
    List {
        #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..))]
        degree: u32,
    },
}

fn coefficients(polynomial: &Poly) -> Vec<u32> {
    integers(polynomial.coefficients())
}

fn factor(polynomial: &Poly) -> Result<(String, Value)> {
    let Some(degree) = polynomial.degree() else { anyhow::bail!("0 has no factors") };
    let field = polynomial.field();
    // Those of cyclic codes have a way of their own, which reaches further.
    let factors = match Poly::x_n_minus_1(field.clone(), degree)? == polynomial.monic() {
        true => factor_x_n_minus_1(field, degree)?,
        false => polynomial.factor()?,
    };
    let unit = Poly::new(field.clone(), [polynomial.leading_coefficient()])?;
    let mut text = format!("{} =", shown(polynomial));
    if degree == 0 || unit.coefficients() != [1] {
        text += &format!(" {}", shown(&unit));
    }
    for (factor, power) in &factors {
        text += &format!(
            " ({}){}",
            shown(factor),
            if *power > 1 { format!("^{power}") } else { String::new() }
        );
    }
    if let [(factor, 1)] = &factors[..] {
        text += &match (factor.is_primitive(), factor.order()) {
            (Ok(true), _) => "\nIt is irreducible and primitive.".to_owned(),
            (_, Ok(Some(order))) => {
                format!("\nIt is irreducible, and its roots have the order {order}.")
            }
            _ => "\nIt is irreducible.".to_owned(),
        };
    }
    let listed = factors
        .iter()
        .map(|(factor, power)| json!({"coefficients": coefficients(factor), "power": power}));
    Ok((
        text + "\n",
        json!({"factors": listed.collect::<Vec<Value>>(), "unit": polynomial.leading_coefficient()}),
    ))
}

fn gcd(a: &Poly, b: &Poly) -> Result<(String, Value)> {
    let degree = a.degree().max(b.degree()).unwrap_or(0);
    ensure!(degree <= MAX_GCD_DEGREE, "the degree is {degree}, but the limit is {MAX_GCD_DEGREE}");
    let (rows, gcd) = (a.euclid(b, 0), a.gcd(b));
    let cells = |(index, row): (isize, &EuclidRow<Poly>)| {
        let quotient = if index > 0 { shown(&row.q) } else { String::new() };
        [index.to_string(), shown(&row.r), quotient, shown(&row.s), shown(&row.t)]
    };
    let table = headed(["i", "r = s A + t B", "q", "s", "t"], (-1..).zip(&rows).map(cells));
    let listed = rows.iter().map(|row| json!({"r": coefficients(&row.r), "q": coefficients(&row.q), "s": coefficients(&row.s), "t": coefficients(&row.t)}));
    Ok((
        format!("{table}\ngcd = {}\n", shown(&gcd)),
        json!({"coefficients": coefficients(&gcd), "rows": listed.collect::<Vec<Value>>()}),
    ))
}

fn list(field: Gf<u16>, degree: u32) -> Result<(String, Value)> {
    let q = field.q();
    ensure!(
        u64::from(q).saturating_pow(degree) <= MAX_CANDIDATES,
        "there are {q}^{degree} candidates, but the limit is {MAX_CANDIDATES}"
    );
    let (mut rows, mut listed) = (Vec::new(), Vec::new());
    for polynomial in irreducible_polynomials(field, degree)? {
        let order = polynomial.order()?;
        let is_primitive = order == Some(u64::from(q).pow(degree) - 1);
        listed.push(json!({"coefficients": coefficients(&polynomial), "primitive": is_primitive, "order": order}));
        let order = order.map_or("-".to_owned(), |order| order.to_string());
        rows.push([shown(&polynomial), order, if is_primitive { "yes" } else { "no" }.to_owned()]);
    }
    Ok((
        headed(["polynomial", "order", "primitive"], rows.into_iter()),
        json!({"polynomials": listed}),
    ))
}

impl Polynomials {
    pub fn run(&self) -> Result<Status> {
        let field = super::field(self.field, self.poly.as_deref())?;
        let read = |text: &str| expression::polynomial(&field, text);
        let (text, json) = match &self.job {
            Job::Factor { polynomial } => factor(&read(polynomial)?)?,
            Job::Gcd { a, b } => gcd(&read(a)?, &read(b)?)?,
            Job::List { degree } => list(field.clone(), *degree)?,
        };
        print(if self.json { format!("{json}\n") } else { text })?;
        Ok(Status::Fine)
    }
}
