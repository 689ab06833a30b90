use crate::support::*;

/// The rows that the series itself asks for.
fn series(options: &str) -> Vec<f64> {
    let y = column("y:float", &format!("generate:{{kind:'series',{options}}}"));
    numbers(&field(&seed(&table("points", &y, ""))[0], "y"))
}

fn mean_and_deviation(generate: &str) -> (f64, f64) {
    let sample = numbers(&values("x:float", &format!("generate:{generate}"), 5000));
    let mean = sample.iter().sum::<f64>() / 5000.0;
    (mean, (sample.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 5000.0).sqrt())
}

#[test]
fn each_function_gives_its_true_values() {
    let turn = "start:0,end:6.283185307179586,step:0.7853981633974483";
    for (options, expected) in [
        ("function:'linear',start:1,end:5,step:1", "[1,2,3,4,5]"),
        ("function:'linear',start:0,end:5,step:1,slope:2,yIntercept:1", "[1,3,5,7,9,11]"),
        ("function:'quadratic',start:1,end:5", "[1,4,9,16,25]"),
        ("function:'quadratic',start:1,end:5,a:2,b:1,c:0", "[3,10,21,36,55]"),
        ("function:'logarithmic',start:1,end:5", "[0,0.693,1.099,1.386,1.609]"),
        ("function:'logarithmic',start:1,end:5,a:2,b:1", "[1,2.386,3.197,3.773,4.219]"),
        ("function:'logarithmic',start:10,end:100,step:90,base:10", "[1,2]"),
        ("function:'exponential',start:0,end:4", "[1,2,4,8,16]"),
        ("function:'exponential',start:0,end:4,a:2,b:3,c:1", "[3,7,19,55,163]"),
        (&format!("function:'sin',{turn},amplitude:2"), "[0,1.414,2,1.414,0,-1.414,-2,-1.414,0]"),
        (
            &format!("function:'cos',{turn},amplitude:3,frequency:2,phase:1.5707963267948966"),
            "[0,-3,0,3,0,-3,0,3,0]",
        ),
        ("function:'tan',start:1,end:1001,step:1000,precision:6", "[1.557408,-2.347271]"),
        ("function:'sum',end:2,of:[{slope:1},{function:'sin',amplitude:2},10]", "[10,12.683,13.819]"),
        ("function:'product',end:2,of:[{slope:1},{function:'sin',amplitude:2}]", "[0,1.683,3.637]"),
    ] {
        assert_eq!(series(options), numbers(json(expected).items()), "{options}");
    }
}

#[test]
fn rows_outrank_the_end_and_an_array_takes_its_length_from_it() {
    assert_eq!(numbers(&values("y:integer", "generate:{kind:'series',end:99}", 2)), [0.0, 1.0]);
    let points = column("y:array", "items:{type:'integer',generate:{kind:'series',end:2,slope:5}}");
    assert_eq!(field(&seed(&table("t", &points, ""))[0], "y"), vec![json("[0,5,10]"); 10]);
}

#[test]
fn distributions_have_their_moments() {
    for (generate, mean, deviation) in [
        ("{kind:'normal',mean:50,standardDeviation:5}", 50.0, 5.0),
        ("{kind:'uniform',min:0,max:12}", 6.0, 12f64.sqrt()),
        ("{kind:'poisson',mean:4}", 4.0, 2.0),
        ("{kind:'poisson',lambda:900}", 900.0, 30.0),
        ("{kind:'series',slope:0,yIntercept:7,standardDeviation:0.5}", 7.0, 0.5),
        ("{kind:'series',slope:0,yIntercept:10,outlierProbability:0.1,outlierMultiplier:3}", 12.0, 6.0),
    ] {
        let found = mean_and_deviation(generate);
        assert!(
            (found.0 - mean).abs().max((found.1 - deviation).abs()) < deviation * 0.06,
            "{generate}: {found:?}"
        );
    }
}

#[test]
fn a_walk_takes_small_steps_within_its_limits() {
    let walk = numbers(&values(
        "x:float",
        "generate:{kind:'walk',start:50,delta:5,min:40},constraints:{MAX:60}",
        500,
    ));
    assert_eq!(walk[0], 50.0);
    assert!(walk.windows(2).all(|pair| (pair[0] - pair[1]).abs() <= 5.01));
    assert!(walk.contains(&40.0) && walk.contains(&60.0) && walk.iter().all(|x| *x >= 40.0));
}
