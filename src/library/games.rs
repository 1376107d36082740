//! Automata as games for synthesis.

use automata::words::{JointAlphabet, Numbering, RunMarker, places_of};
use automata::{Error, Result, message};

use super::automaton::Automaton;

impl Automaton {
    /// The same automaton with the header `controllable-AP:`, which makes it a game for `ltlsynt --from-pgame`.
    ///
    /// One of the two lists is enough, and all other propositions then belong to the other side. An output that the
    /// automaton lacks is added, since a controller has to set it too. The controller also decides when a whole
    /// run ends, unless `alive` is among the `inputs`.
    ///
    /// ```
    /// let automaton = "G(req -> F grant)".parse::<dpainf::Formula>()?.to_automaton(&Default::default())?;
    /// let game = automaton.to_game(Some(&["req".into()]), None, false)?;
    /// assert!(game.to_string().contains("controllable-AP: 1\n"));
    /// # Ok::<(), dpainf::Error>(())
    /// ```
    ///
    /// # Errors
    /// A name is in both lists, or both are given and a proposition is in neither.
    pub fn to_game(
        &self,
        inputs: Option<&[String]>,
        outputs: Option<&[String]>,
        ltlf: bool,
    ) -> Result<Self> {
        let [listed_inputs, listed_outputs] = [inputs, outputs].map(|list| {
            Vec::from_iter(Numbering::from_iter(list.unwrap_or_default().iter().cloned()))
        });
        let shared = places_of(&listed_inputs, &listed_outputs).into_iter().flatten().next();
        if let Some(name) = shared.map(|place| &listed_outputs[place]) {
            return Err(Error::Invalid(message![
                format!("`{name}`"),
                " is in both the option `ins` and the option `outs`"
            ]));
        }
        let mut game = self.0.clone();
        game.propositions =
            JointAlphabet::of([(self.propositions(), false), (&listed_outputs, false)])?.names;
        let [among_inputs, among_outputs] =
            [listed_inputs, listed_outputs].map(|list| places_of(&game.propositions, &list));
        let mut controllable = Vec::new();
        for (place, name) in game.propositions.iter().enumerate() {
            if among_inputs[place].is_some() {
                continue;
            }
            if among_outputs[place].is_some() || outputs.is_none() || (ltlf && RunMarker::is(name))
            {
                controllable.push(place);
            } else if inputs.is_some() {
                return Err(Error::Invalid(message![
                    format!("`{name}`"),
                    " is in neither the option `ins` nor the option `outs`"
                ]));
            }
        }
        game.annotations.controllable = Some(controllable);
        Ok(Self(game))
    }
}
