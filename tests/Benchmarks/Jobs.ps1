# The jobs of the files in jobs, through the module's cmdlets.
#
# Prepare is not timed: it does what the peer does outside its own clock, and its output is passed to Run. Run returns the
# number that the peer prints, and the two must agree within Tolerance, a relative difference. Scale is 1 for the peers' own
# size, and Grown for the larger run.
#
# Peer names a job of peers/r-peers.R, or gives the arguments of peers/scalar-sampler.c. Beside names another of our own jobs to
# compare with instead. MostRounds limits the turns of a slow job or peer, and its warm runs.
function Get-Side([int] $Side) { [int]($Side * [Math]::Sqrt($Scale)) }

$all = [ordered]@{}
foreach ($file in Get-ChildItem -LiteralPath "$PSScriptRoot/jobs" -Filter *.ps1) { $all += . $file.FullName }
$all
